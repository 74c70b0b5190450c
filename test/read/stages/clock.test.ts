import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, repair } from '../../../src/index.js';
import { needsFfmpeg } from '../../support/ffmpeg.js';
import { codesOf } from '../../support/items.js';
import { fixture, framesOf, id3v2, join } from '../../support/streams.js';

const FRAMES = framesOf('lc-stereo.aac').slice(0, 120);
const FRAME_SECONDS = 1024 / 48000;

function timestampTag(seconds) {
  const ticks = Buffer.alloc(8);
  ticks.writeBigUInt64BE(BigInt(Math.round(seconds * 90_000) % 2 ** 33));
  return id3v2({ PRIV: join('com.apple.streaming.transportStreamTimestamp\0', ticks) });
}

/** Returns 24 HLS segments of five frames. `clock` turns a segment's true time into its timestamp. */
const segments = (clock = (time) => time) =>
  Array.from({ length: 24 }, (_, at) =>
    join(timestampTag(clock(10 + 5 * at * FRAME_SECONDS, at)), FRAMES.slice(5 * at, 5 * at + 5)),
  );

test.each([
  ['wraps around', (time) => time + 2 ** 33 / 90_000 - 11],
  ['is rounded to milliseconds', (time) => Math.round(time * 1000) / 1000],
  ['drifts', (time) => time * 1.005],
  ['jitters', (time, at) => time + 0.03 * Math.sin(at * at)],
  ['has a wrong timescale', (time) => time * 2],
  ['stands still', () => 0],
  ['has one wrong timestamp', (time, at) => time + (at === 9 ? 3 : 0)],
])('a clock that %s shows no loss', async (_, clock) => {
  const report = await check(join(segments(clock)));
  // A clock that is wrong throughout is a wrong claim, and no loss.
  const warnings = codesOf(report, 'warning').filter((code) => code !== 'wrong-claim');
  expect([report.missing, ...codesOf(report), ...warnings]).toEqual([undefined]);
});

test('any segments that are missing are counted exactly', async () => {
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 18 }), fc.integer({ min: 1, max: 5 }), async (at, lost) => {
      const { missing } = await check(join(segments().toSpliced(at, lost)));
      expect(missing).toMatchObject({ frames: 5 * lost, estimated: false, locations: [{ frame: 5 * at }] });
    }),
    { numRuns: 20 },
  );
});

test.each([-5, 7200])('a jump of %d s is a join, and no loss', async (jump) => {
  const report = await check(join(segments((time, at) => time + (at > 9 ? jump : 0))));
  expect([report.missing, ...codesOf(report, 'warning')]).toEqual([undefined, 'timestamp-gap']);
});

test('a jump of minutes is a loss', async () => {
  const { missing } = await check(join(segments((time, at) => time + (at > 9 ? 6000 * FRAME_SECONDS : 0))));
  expect(missing).toMatchObject({ frames: 6000, locations: [{ frame: 50 }] });
});

test('one frame that is missing shows on a clock of whole milliseconds', async () => {
  const stamped = FRAMES.map((frame, at) => join(timestampTag(Math.round(at * FRAME_SECONDS * 1000) / 1000), frame));
  expect((await check(join(stamped))).missing).toBeUndefined();
  expect((await check(join(stamped.toSpliced(40, 1)))).missing).toMatchObject({ frames: 1, estimated: false });
});

test('a long segment that is missing shows on a clock that drifts', async () => {
  const long = Array.from({ length: 10 }, (_, at) => join(timestampTag(at * 120 * FRAME_SECONDS * 1.003), FRAMES));
  expect((await check(join(long))).missing).toBeUndefined();
  expect((await check(join(long.toSpliced(5, 1)))).missing.seconds).toBeCloseTo(120 * FRAME_SECONDS, 1);
});

const WHOLE = join(FRAMES);
test.each([
  ['a segment that comes twice', join(segments().toSpliced(8, 0, segments()[7]))],
  ['an earlier segment that comes again', join(segments().toSpliced(8, 0, segments()[3]))],
  ['the overlap of a resumed download', join(WHOLE.subarray(0, 15_000), WHOLE.subarray(9000))],
  ['a download that started again', join(WHOLE.subarray(0, 15_000), WHOLE)],
])('repair drops %s', async (_, input) => {
  const report = await check(input);
  expect([report.missing, ...codesOf(report)]).toEqual([undefined, 'repeated-audio']);
  const { bytes, summary } = await repair(input, { stripTags: true });
  expect([WHOLE.equals(bytes), summary.secondsLost]).toEqual([true, 0]);
});

test('a loop is no repeat, even after a cut', async () => {
  const loop = join(FRAMES.slice(10, 30));
  expect(codesOf(await check(join(loop, loop)))).toEqual([]);
  expect(codesOf(await check(join(loop, loop, loop.subarray(0, 1000), loop, loop)))).toEqual(['truncated-frame']);
});

test('the samples that a cut MP4 lacks are counted from its index', async () => {
  const { frameCount, missing } = await check(fixture('lc-mono-fragmented.mp4').subarray(0, -1000));
  expect([frameCount + missing.frames, missing.estimated]).toEqual([66, false]);
});

test.for([8000, 44100, 96000])('packets lost from a transport stream at %d Hz are counted', async (rate, context) => {
  needsFfmpeg(context);
  const words = `-v error -f lavfi -i anoisesrc=r=${rate}:seed=1 -frames:a 150 -c:a aac -f mpegts -`;
  const whole = execFileSync('ffmpeg', words.split(' '));
  const intact = await check(whole);
  const cut = await check(join(whole.subarray(0, 188 * 40), whole.subarray(188 * 75)));
  expect(intact.findings).toEqual([]);
  expect([cut.frameCount + cut.missing.frames, cut.missing.estimated]).toEqual([intact.frameCount, false]);
});
