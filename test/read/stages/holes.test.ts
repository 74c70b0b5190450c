import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, repair } from '../../../src/index.js';
import { folderWith, run } from '../../support/command.js';
import { PLAIN } from '../../support/faults.js';
import { decode, needsFfmpeg } from '../../support/ffmpeg.js';
import { itemsOf } from '../../support/items.js';
import { chunked, fixture, join, noise } from '../../support/streams.js';

const FRAME_SECONDS = 1024 / 48000;
const AUDIO = join(PLAIN);
const overwritten = (bytes, at, filling) => join(bytes.subarray(0, at), filling, bytes.subarray(at + filling.length));
const inserted = (at, bytes) => join(PLAIN.slice(0, at), bytes, PLAIN.slice(at));

/** Returns the first frame of a fixture, and those within a tenth of the median length, three times over. */
async function steady(name) {
  const frames = (await itemsOf(fixture(name))).map(({ bytes }) => bytes);
  const median = frames.map(({ length }) => length).sort((a, b) => a - b)[frames.length >> 1];
  const alike = frames.filter(({ length }) => Math.abs(length - median) <= median / 10);
  return join(frames[0], alike, alike.toReversed(), alike);
}

describe.each(['lc-stereo.aac', 'lc-stereo-crc.aac', 'blocks2-crc.aac', 'lc.loas'])('a hole in %s', (name) => {
  test('is counted to within two frames and a tenth at a steady bitrate, and filled to match', async () => {
    const whole = await steady(name);
    const { frameCount, duration } = await check(whole);
    const hole = fc.record({
      at: fc.integer({ min: whole.length >> 2, max: whole.length >> 1 }),
      length: fc.integer({ min: 64, max: whole.length >> 2 }),
      isZeros: fc.boolean(),
    });
    const frames = await itemsOf(whole);
    const starts = frames.map(({ offset }) => offset);
    await fc.assert(
      fc.asyncProperty(hole, async ({ at, length, isZeros }) => {
        // Noise that begins at a frame's edge cannot be told from an insertion.
        fc.pre(isZeros || starts.every((start) => at < start - 8 || at > start + 1));
        // The same frame on both sides of the hole is what a resumed download leaves.
        const before = frames.findLast((frame) => frame.offset + frame.length <= at);
        const after = frames.find(({ offset }) => offset >= at + length);
        fc.pre(Buffer.compare(before.bytes, after.bytes) !== 0);
        const input = overwritten(whole, at, isZeros ? Buffer.alloc(length) : noise(length, at));
        const { bytes, summary } = await repair(input, { conceal: true });
        // Nor can noise that leaves the frame in which it begins readable.
        fc.pre(isZeros || summary.framesDropped > 0);
        const output = await check(bytes);
        expect(Math.abs(output.frameCount - frameCount)).toBeLessThanOrEqual(2 + summary.framesConcealed / 10);
        expect(summary.secondsLost).toBeCloseTo((summary.framesConcealed * duration) / frameCount, 4);
        expect(output.missing).toBeUndefined();
      }),
      { numRuns: 25 },
    );
  });
});

test.each([
  ['junk between two whole frames', inserted(9, noise(5000))],
  ['junk before the first frame', inserted(0, noise(5000))],
  ['zeros before the first frame', inserted(0, Buffer.alloc(5000))],
  ['zeros after the last frame', join(PLAIN, Buffer.alloc(5000))],
  ['zeros that pad every frame', join(PLAIN.map((frame) => join(frame, Buffer.alloc(1024 - frame.length))))],
])('%s: nothing is missing', async (_, input) => {
  expect((await check(input)).missing).toBeUndefined();
  expect((await repair(input)).summary).toMatchObject({ framesMissing: 0, secondsLost: 0 });
});

test('zeros in the place of whole frames stand for them, whatever the chunking', async () => {
  const input = join(PLAIN.map((frame, index) => (index >= 20 && index < 25 ? Buffer.alloc(frame.length) : frame)));
  const { missing } = await check(input);
  expect(missing).toMatchObject({ frames: 5, estimated: true, locations: [{ frame: 20 }] });
  expect(missing.lowerBound).toBeUndefined();
  expect((await check(chunked(input, [7, 300]))).missing).toEqual(missing);
});

test('after a dropout the count is a lower bound', async () => {
  const input = join(PLAIN.slice(0, 9), PLAIN[9].subarray(0, 77), PLAIN.slice(30));
  expect((await check(input)).missing).toMatchObject({ frames: 1, estimated: true, lowerBound: true });
  expect((await repair(input)).summary).toMatchObject({
    framesDropped: 1,
    framesMissing: 1,
    framesConcealed: 0,
    secondsLost: expect.closeTo(FRAME_SECONDS, 5),
  });
});

test('a hole of most of the stream is refused, and an end that never came is not', async () => {
  const holed = overwritten(AUDIO, 5000, Buffer.alloc(AUDIO.length - 10_000));
  expect((await repair(holed)).summary).toMatchObject({ status: 'refused', error: { code: 'too-much-loss' } });
  const unfinished = overwritten(AUDIO, 5000, Buffer.alloc(AUDIO.length - 5000));
  for (const input of [holed, unfinished]) {
    const { summary } = await repair(input, { allowLoss: input === holed });
    expect(summary.secondsLost).toBeGreaterThan((PLAIN.length * FRAME_SECONDS) / 2);
  }
});

test('FFmpeg plays a filled hole without a message', async (context) => {
  needsFfmpeg(context);
  const { bytes } = await repair(overwritten(AUDIO, 9000, Buffer.alloc(8192)), { conceal: true });
  expect(decode(bytes).messages).toBe('');
});

test('zeros that begin inside a syncword are a hole', async () => {
  const { missing } = await check(overwritten(AUDIO, join(PLAIN.slice(0, 20)).length + 1, Buffer.alloc(4096)));
  expect(missing.frames).toBeGreaterThan(10);
});

test('a dropout in DAB+ loses a whole super frame, and silence takes its place', async () => {
  const whole = fixture('lc-48k-stereo-96.dabp');
  const { length, correction } = (await itemsOf(whole))[0];
  const input = join(whole.subarray(0, 3 * length + 100), whole.subarray(4 * length));
  const { bytes, summary } = await repair(input, { conceal: true });
  expect(summary).toMatchObject({ framesMissing: correction.frames, secondsLost: 0.12 });
  expect(bytes.length).toBe(whole.length);
});

test('a conversion warns of a hole', async () => {
  const cwd = folderWith({ 'in.aac': overwritten(AUDIO, 5000, Buffer.alloc(4096)) });
  const { stderr } = await run(['convert', `${cwd}/in.aac`, '-o', `${cwd}/out.loas`]);
  expect(stderr).toMatch(/About 0\.3\d+ s of audio is missing at 0:00\.\d+/);
});
