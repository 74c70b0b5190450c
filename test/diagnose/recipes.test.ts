import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ORDERINGS } from '../../src/crc/orderings.js';
import { clashIn, DEPARTURE_CODES } from '../../src/diagnose/crc/recipes/departures.js';
import { explainCrc, repair } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { CMS, fromRecord } from '../support/crc.js';
import { itemsOf } from '../support/items.js';
import { muxed } from '../support/muxer.js';
import { campaign } from '../support/seed.js';
import { fixture, flipped, join, noise, withBits } from '../support/streams.js';

const framesIn = async (name) => (await itemsOf(fixture(`${name}.aac`))).slice(0, 24);
const STEREO = await framesIn('lc-stereo-crc');
const MONO = await framesIn('lc-mono-crc');
const SURROUND = await framesIn('surround-metadata-crc');
const BLOCKS = await framesIn('blocks2-crc');
const HE = await framesIn('he-crc');

const recipeOf = (...words) => ({
  departures: words.map((word) => word.split('=')).map(([code, value]) => ({ code, ...(value && { value: +value }) })),
});
const causesOf = async (frames) => (await explainCrc(join(frames))).causes;
const clean = (frames) => join(frames.map(({ bytes }) => bytes));

test.each([
  [['second-channel-omitted'], STEREO],
  [['element-bits=77', 'length-short=2'], STEREO],
  [['element-id-included', 'buffer-fullness=1234'], STEREO],
  [['fill-included'], HE],
  [['no-padding', 'dse-omitted'], SURROUND],
  [['register-carried'], STEREO],
  [['blocks-chained'], BLOCKS],
  [['positions-omitted', 'header-in-blocks'], BLOCKS],
  [['header-omitted', 'low-byte-only'], STEREO],
  [['second-channel-omitted', 'crc-at-end'], STEREO],
])('%s is named, written again by damage, and repaired', async (words, frames) => {
  const recipe = recipeOf(...words);
  const faulty = join(muxed(frames, recipe));
  const [cause] = await causesOf([faulty]);
  const frameCount = muxed(frames, recipe).filter((bytes, at) => !bytes.equals(frames[at].bytes)).length;
  expect(cause).toMatchObject({ cause: 'recipe', ...recipe, guess: false, frameCount });
  const cwd = folderWith({ 'in.aac': clean(frames) });
  await run(['damage', 'in.aac', '-o', 'out.aac', '--crc-recipe', cause.option], { cwd });
  expect(readFileSync(`${cwd}/out.aac`).equals(faulty)).toBe(true);
  expect(clean(frames).equals((await repair(faulty)).bytes)).toBe(true);
});

test('two readings that fit alike are both given, with what would decide', async () => {
  const [cause] = await causesOf(muxed(MONO, recipeOf('register-reset')));
  expect(cause).toMatchObject({ ...recipeOf('header-omitted'), alternatives: [recipeOf('register-reset')] });
  expect(cause.message).toContain('stereo stream would tell');
});

test('two frames make a guess', async () => {
  const causes = await causesOf(muxed(STEREO.slice(5, 7), recipeOf('second-channel-omitted')));
  expect(causes).toMatchObject([{ cause: 'recipe', guess: true, odds: { framesNeeded: 1 } }]);
});

test('under a recipe a flipped bit is put back, and a frame with more damage gets no fresh CRC', async () => {
  const frames = muxed(STEREO, recipeOf('element-bits=128', 'length-zero'));
  frames[5] = flipped(frames[5], 80);
  frames[9] = flipped(frames[9], 58, 60, 62, 67, 69);
  expect((await causesOf(frames)).map(({ cause }) => cause)).toEqual(['recipe', 'bit-error', 'unexplained']);
  expect(clean(STEREO.toSpliced(9, 1)).equals((await repair(join(frames))).bytes)).toBe(true);
});

test.each(Array.from({ length: campaign(2, 20) }, (_, at) => at + 1))('random CRCs %i get no recipe', async (seed) => {
  const values = Buffer.from(noise(2 * STEREO.length, seed));
  const frames = STEREO.map(({ bytes }, at) => withBits(bytes, 56, 16, values.readUInt16BE(2 * at)));
  expect(await causesOf(frames)).toMatchObject([{ cause: 'unexplained', frameCount: STEREO.length }]);
});

test.each([
  ['header-omited', 'Did you mean header-omitted?'],
  ['element-bits', 'takes a number up to 512'],
  ['length-zero,length-short=2', 'change the same thing'],
  ['model=none', 'no model is called "none"'],
])('--crc-recipe %s is refused', async (recipe, words) => {
  const cwd = folderWith({ 'in.aac': clean(MONO) });
  const { status, stderr } = await run(['damage', 'in.aac', '-o', 'out.aac', '--crc-recipe', recipe], { cwd });
  expect([status, stderr.replace(/\s+/g, ' ')]).toEqual([2, expect.stringContaining(words)]);
});

test('a frame that is worked through shows where the register equals the stored value', async () => {
  const input = join(muxed(STEREO, recipeOf('second-channel-omitted')));
  const { stdout } = await run(['crc', '-', '--frame', 5], { input });
  expect(stdout).toContain('equals the stored value after the region "CPE"');
});

const VALUES = {
  'element-bits': [64, 128, 256],
  'second-channel-bits': [32, 96, 192],
  'sync-omitted': [12, 16],
  'length-short': [2, 7, 9],
  'buffer-fullness': [0, 2047],
};
const anyDeparture = fc
  .constantFrom(...DEPARTURE_CODES.filter((code) => !code.startsWith('pce') && !code.startsWith('cce')))
  .chain((code) =>
    VALUES[code] ? fc.constantFrom(...VALUES[code]).map((value) => ({ code, value })) : fc.constant({ code }),
  );
const OTHER_MODELS = [
  { ...CMS, init: 0 },
  { ...CMS, poly: 0x1021 },
  { poly: 0x1021, init: 0, refin: false, refout: false, xorout: 0xffff },
];
const seldom = (usual, others) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: fc.constantFrom(...others) });
const anyCase = fc
  .record({
    frames: fc.constantFrom(STEREO, MONO, SURROUND, HE, BLOCKS),
    departures: fc.array(anyDeparture, { minLength: 1, maxLength: 3 }).filter((some) => !clashIn(some)),
    model: seldom(CMS, OTHER_MODELS),
    ordering: seldom('normal', ORDERINGS),
  })
  .filter(({ frames, departures }) => frames !== BLOCKS || departures.every(({ code }) => code !== 'crc-at-end'))
  .filter(({ frames, ...recipe }) => !join(muxed(frames, recipe)).equals(clean(frames)));

test('random recipes are reproduced, and named as simply as they were made', { timeout: 300_000 }, async () => {
  const cases = fc.sample(anyCase, campaign(24, 240));
  const missed = [];
  for (const { frames, ...recipe } of cases) {
    const faulty = muxed(frames, recipe);
    const causes = await causesOf(faulty);
    const named = causes.filter(({ cause }) => cause === 'recipe');
    const isRight = named.every(
      ({ departures, model, ordering }) =>
        departures.length <= recipe.departures.length &&
        join(muxed(frames, { departures, model: fromRecord(model), ordering })).equals(join(faulty)),
    );
    // A recipe that a cause of another name describes as well goes by that name.
    if (!isRight || causes.length !== 1 || causes[0].cause === 'unexplained') missed.push({ recipe, causes });
  }
  expect(missed.length, JSON.stringify(missed)).toBeLessThanOrEqual(0.05 * cases.length);
});
