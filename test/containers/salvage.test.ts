// A seeded campaign: one recording is damaged at random, and every frame whose bytes are all there must come back.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check, convert, repair } from '../../src/index.js';
import { randomFrom } from '../fuzz/mutate.js';
import { blocksOf } from '../support/carving.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { codesOf, findingIn } from '../support/items.js';
import { saved } from '../support/mp4-peers.js';
import { campaign } from '../support/seed.js';
import { fixture, fixturePath, flipped, framesOf, join, noise } from '../support/streams.js';

/** Silent blocks are all alike, so only the others can be told apart. */
const loudOf = (blocks) => blocks.filter(({ length }) => length > 24).map((block) => block.toString('latin1'));
const BLOCKS = blocksOf('lc-stereo.aac');
const LOUD = loudOf(BLOCKS);

function muxed(extension, ...options) {
  const path = `${saved('')}.${extension}`;
  execFileSync('ffmpeg', ['-v', 'error', '-i', fixturePath('lc-stereo.aac'), ...options, '-c:a', 'copy', path]);
  return readFileSync(path);
}

const spliced = (bytes, at, length, others = '') => join(bytes.subarray(0, at), others, bytes.subarray(at + length));
const FAULTS = [
  (bytes, at, size) => spliced(bytes, at, size, Buffer.alloc(size)),
  (bytes, at, size) => spliced(bytes, at, size, noise(size, at)),
  (bytes, at, size) => spliced(bytes, at, size - 1),
  (bytes, at, size) => spliced(bytes, at, 0, noise(size + 1, at)),
  (bytes, at, size) => spliced(bytes, at, 0, bytes.subarray(at, at + size)),
  (bytes, at, size) => {
    const [one, between, other] = [0, 1, 2].map((nth) => bytes.subarray(at + nth * size, at + (nth + 1) * size));
    return spliced(bytes, at, 3 * size, join(other, between, one));
  },
];

const VIDEO = ['-f', 'lavfi', '-i', 'testsrc=d=3:s=64x48', '-c:v', 'mpeg4'];
test.for([
  ['an M4A', 'm4a', []],
  ['an M4A with its index first', 'm4a', ['-movflags', '+faststart']],
  ['an MP4 with video', 'mp4', VIDEO],
  [
    'a fragmented MP4',
    'mp4',
    ['-bsf:a', 'aac_adtstoasc', '-movflags', '+delay_moov+default_base_moof', '-frag_duration', '500000'],
  ],
])(
  '%s wastes no more than two whole frames, and makes none up',
  { timeout: 300_000 },
  async ([, extension, options], context) => {
    needsFfmpeg(context);
    const file = muxed(extension, ...options);
    const [first, last] = [file.indexOf(BLOCKS[2]), file.indexOf(BLOCKS.at(-25))];
    const trials = campaign(12, 150);
    const missed = [];
    for (let trial = 0; trial < trials; trial++) {
      const random = randomFrom(trial + 1);
      const input = FAULTS[trial % FAULTS.length](file, first + random(last - first), 512 << random(3));
      const { bytes, summary } = await repair(input, { to: 'adts', allowLoss: true });
      const written = framesOf(Buffer.from(bytes)).map((frame) => frame.subarray(7));
      const kept = loudOf(written);
      const wasted = LOUD.filter((block) => input.includes(block, 0, 'latin1') && !kept.includes(block)).length;
      const strange = kept.filter((block) => !LOUD.includes(block)).length;
      const misstated = Math.abs(summary.secondsLost * (48000 / 1024) - (BLOCKS.length - written.length));
      if (wasted > 2 || strange > 0 || misstated > 3.5) missed.push({ trial, wasted, strange, misstated });
    }
    expect(missed.length, JSON.stringify(missed)).toBeLessThanOrEqual(Math.ceil(0.03 * trials));
  },
);

describe('an index that breaks its own rules', () => {
  const M4A = fixture('lc-mono.m4a');
  const bitIn = (type, byte, bit = 7) => 8 * (M4A.indexOf(type) + 4 + byte) + bit;

  test.each([
    ['stsd', bitIn('stsd', 6)],
    ['stsc', bitIn('stsc', 11, 5)],
    ['stts', bitIn('stts', 11)],
    ['mvhd', bitIn('mvhd', -1)],
    ['dinf', bitIn('dref', -5, 2)],
  ])('is damaged in %s, and is repaired without loss', async (type, bit) => {
    const file = flipped(M4A, bit);
    expect(findingIn(await check(file), 'damaged-box').message).toContain(type);
    expect(fixture('lc-mono.aac').equals((await repair(file, { to: 'adts' })).bytes)).toBe(true);
  });

  test.each([
    ['a sample size is wrong', flipped(M4A, bitIn('stsz', 12 + 4 * 20 + 3, 3))],
    ['twenty sizes are zeros', Buffer.from(M4A).fill(0, M4A.indexOf('stsz') + 56, M4A.indexOf('stsz') + 136)],
    ['the count of samples is too low', flipped(M4A, bitIn('stsz', 11, 1))],
    ['the handler is misspelt', flipped(M4A, 8 * M4A.indexOf('soun') + 7)],
    ['the codec is misspelt', flipped(M4A, 8 * M4A.indexOf('mp4a') + 7)],
  ])('gives every frame where %s', async (_, file) => {
    const { bytes, summary } = await repair(file, { to: 'adts' });
    expect([summary.secondsLost, fixture('lc-mono.aac').equals(bytes)]).toEqual([0, true]);
  });

  test('counts the frames that a cut start has taken', async () => {
    const { frameCount, missing, unusable } = await check(M4A.subarray(3000));
    expect(frameCount + missing.frames).toBe(66);
    expect(unusable).toBeUndefined();
  });
});

test('a download that started again is a repeat', async (context) => {
  needsFfmpeg(context);
  const file = muxed('m4a', '-movflags', '+faststart');
  const { bytes, summary } = await repair(join(file.subarray(0, 12_000), file), { to: 'adts' });
  expect([summary.secondsLost, fixture('lc-stereo.aac').equals(bytes)]).toEqual([0, true]);
});

test('a stretch of DAB+ that comes twice is left out whole', async () => {
  const whole = fixture('hev2-48k-stereo-32.dabp');
  const { bytes } = await repair(join(whole.subarray(0, 4096), whole.subarray(2048)));
  expect(whole.equals(bytes)).toBe(true);
});

test('HE-AAC v2 decodes without an error after any hole', async (context) => {
  needsFfmpeg(context);
  const frames = framesOf(Buffer.from((await convert(fixture('hev2-crc.aac'), { crc: 'strip' })).bytes));
  let bridged = 0;
  for (let at = 3; at < frames.length - 8; at += campaign(9, 1)) {
    const input = join(
      frames.map((frame, index) => (index >= at && index < at + 5 ? Buffer.alloc(frame.length) : frame)),
    );
    const { bytes, summary } = await repair(input);
    bridged += summary.actions.filter(({ action }) => action === 'config-added').length;
    expect([at, decode(bytes).messages, codesOf(await check(bytes))]).toEqual([at, '', []]);
  }
  expect(bridged).toBeGreaterThan(0);
});
