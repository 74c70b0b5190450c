import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ORDERINGS } from '../../src/crc/orderings.js';
import { COVERAGES } from '../../src/diagnose/crc/coverage.js';
import { explainSource } from '../../src/diagnose/crc/crc-report.js';
import { sourceOf } from '../../src/items/source.js';
import { Task } from '../../src/read/task.js';
import {
  anyModel,
  CMS,
  coveredBits,
  fromRecord,
  PROTECTED,
  rewritten,
  rightCrc,
  slowCrc,
  stored,
} from '../support/crc.js';
import { itemsOf } from '../support/items.js';
import { campaign } from '../support/seed.js';
import { fixture, flipped, framesOf, join, noise, withBits, withoutCrc } from '../support/streams.js';

const explain = async (frames) => (await explainSource(sourceOf(join(frames)), new Task(), {})).result;
const causesOf = async (frames) => (await explain(frames)).causes;
const INTACT = rewritten(rightCrc);
const SWAPPED = rewritten((frame) => stored(rightCrc(frame), 'swapped'));

test.each([
  [{ cause: 'missing-crc-field' }, INTACT.map((frame) => withBits(withoutCrc(frame), 15, 1, 0))],
  [{ cause: 'constant', value: 'BEEF' }, rewritten(() => 0xbeef)],
  [{ cause: 'ordering', ordering: 'swapped' }, SWAPPED],
  [{ cause: 'shifted', from: 'next' }, rewritten((_, index) => rightCrc(PROTECTED[(index + 1) % 40]))],
  [{ cause: 'edited-header', field: 'home', was: 0 }, INTACT.map((frame) => withBits(frame, 27, 1, 1))],
  [
    { cause: 'edited-header', field: 'sampling_frequency_index', was: 4 },
    INTACT.map((frame) => withBits(frame, 18, 4, 11)),
  ],
  [
    { cause: 'model', model: { name: 'CRC-16/CMS' }, coverage: 'header' },
    rewritten((frame) => slowCrc(CMS, coveredBits(frame, 'header'))),
  ],
])('a writer is recognised: %j', async (cause, frames) => {
  expect(await causesOf(frames)).toMatchObject([{ ...cause, frameCount: 40 }]);
});

test('for any model, coverage and ordering, the answer reproduces every stored CRC', { timeout: 300_000 }, async () => {
  const writers = fc.tuple(
    anyModel,
    fc.constantFrom(...Object.keys(COVERAGES).filter((name) => !name.endsWith('pce'))),
    fc.constantFrom(...ORDERINGS),
  );
  const write = (model, coverage, ordering) =>
    rewritten((frame) => stored(slowCrc(model, coveredBits(frame, coverage)), ordering));
  await fc.assert(
    fc.asyncProperty(writers, async (writer) => {
      const frames = write(...writer);
      const [cause, ...others] = await causesOf(frames);
      expect([cause.cause, others]).toEqual(['model', []]);
      expect(join(write(fromRecord(cause.model), cause.coverage, cause.ordering)).equals(join(frames))).toBe(true);
      expect(cause.message.includes('equivalent')).toBe(cause.solutionCount > 1);
    }),
    { numRuns: campaign(5, 20) },
  );
});

const coveredIn = ({ crcChecks }) =>
  crcChecks
    .flatMap(({ bit, regions }) => [{ bit, bits: 16 }, ...regions])
    .flatMap(({ bit, bits }) => Array.from({ length: bits }, (_, at) => bit + at));

test.each(['lc-stereo-crc.aac', 'blocks2-crc.aac', 'ancillary-crc.aac', 'he-crc.aac'])(
  'a flip of a covered bit is located in %s',
  async (name) => {
    const [frames, items] = [framesOf(name).slice(0, 12), await itemsOf(fixture(name))];
    await fc.assert(
      fc.asyncProperty(fc.nat(11), fc.nat(), async (frame, choice) => {
        const bits = coveredIn(items[frame]);
        const bit = bits[choice % bits.length];
        const { mismatches } = await explain(frames.with(frame, flipped(frames[frame], bit)));
        expect(mismatches).toMatchObject([
          { frame, cause: 'bit-error', bit, byteOffset: items[frame].offset + (bit >> 3) },
        ]);
      }),
    );
  },
);

test.each([0, 6, 11])('each bit of the header is located, in frame %i of 12', async (frame) => {
  for (let bit = 0; bit < 72; bit++) {
    const { mismatches } = await explain(INTACT.slice(0, 12).with(frame, flipped(INTACT[frame], bit)));
    expect.soft(mismatches, `bit ${bit}`).toMatchObject([{ frame, cause: 'bit-error', bit }]);
  }
});

test('two covered flips lead to no claim', async () => {
  const bits = coveredIn(PROTECTED[7]).filter((bit) => bit >= 56);
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(fc.constantFrom(...bits), { minLength: 2, maxLength: 2 }), async (pair) => {
      expect(await causesOf(INTACT.with(7, flipped(INTACT[7], ...pair)))).toMatchObject([{ cause: 'unexplained' }]);
    }),
  );
});

test('random values lead to no claim, however many frames there are', { timeout: 300_000 }, async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.integer({ min: 1, max: 40 }), async (seed, frames) => {
      const values = noise(80, seed % 100_000);
      const causes = await causesOf(rewritten((_, index) => values.readUInt16BE(2 * index)).slice(0, frames));
      expect(causes).toMatchObject([{ cause: 'unexplained', frameCount: frames }]);
    }),
    { numRuns: campaign(4, 20) },
  );
});

test('a wrong writer and a flipped bit are told apart', async () => {
  const { causes, mismatches } = await explain(SWAPPED.with(9, flipped(SWAPPED[9], 100)));
  expect(causes).toMatchObject([
    { cause: 'ordering', frameCount: 39 },
    { cause: 'bit-error', frameCount: 1 },
  ]);
  expect(mismatches[9]).toMatchObject({ frame: 9, bit: 100 });
});

test('the same bit in scattered frames is damage, not an edit', async () => {
  const frames = INTACT.map((frame, index) => (index % 4 === 1 ? flipped(frame, 27) : frame));
  expect(await causesOf(frames)).toMatchObject([{ cause: 'bit-error', frameCount: 10 }]);
});

test('a fullness that was overwritten in every frame is an edit', async () => {
  expect(await causesOf(INTACT.map((frame) => withBits(frame, 43, 11, 0x7ff)))).toMatchObject([
    { cause: 'edited-header', field: 'buffer_fullness', was: null },
  ]);
});

test('a frame that also walks without its CRC is not taken to lack one', async () => {
  const frames = framesOf('pce-crc.aac').slice(0, 8);
  for (let bit = 56; bit < 72; bit++) {
    expect((await explain(frames.with(0, flipped(frames[0], bit)))).mismatches).toMatchObject([
      { cause: 'bit-error', bit },
    ]);
  }
});

test('one frame gives only a guess', async () => {
  expect(await causesOf(SWAPPED[5])).toMatchObject([
    { cause: 'ordering', guess: true, message: expect.stringContaining('guess') },
  ]);
});

test('the report says when the search for bits ran out', async () => {
  const frames = Array.from({ length: 3000 }, (_, index) =>
    index % 3 === 1 ? flipped(INTACT[1 + (index % 38)], 56 + (index % 16)) : INTACT[1 + (index % 39)],
  );
  const [located, rest] = await causesOf(frames);
  expect(rest).toMatchObject({ unsearched: 1000 - located.frameCount, message: expect.stringContaining('budget') });
});
