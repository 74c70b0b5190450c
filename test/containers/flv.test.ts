import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { FLV_HEADER, flv, tag } from '../support/flv.js';
import { codesOf, itemsOf } from '../support/items.js';
import { framesOf, join, MONO_CONFIG, monoMilliseconds, noise } from '../support/streams.js';

const UNITS = framesOf('lc-mono.aac').map((frame) => frame.subarray(7));
const FRAME_TAGS = UNITS.map((unit, at) => tag(8, monoMilliseconds(at), join('\xaf\x01', unit)));
const SEQUENCE_HEADER = tag(8, 0, join('\xaf\0', MONO_CONFIG));

test('a sequence header may be empty, late and repeated', async () => {
  const tags = FRAME_TAGS.flatMap((frame, at) => (at % 20 === 5 ? [SEQUENCE_HEADER, frame] : frame));
  expect(await check(join(FLV_HEADER, tag(8, 0, '\xaf\0'), tag(8, 0, ''), tags))).toMatchObject({
    frameCount: 66,
    findings: [],
  });
});

test('a new sequence header changes the config', async () => {
  const stereo = framesOf('lc-stereo.aac').map((frame, at) =>
    tag(8, monoMilliseconds(66) + Math.round((at * 1024) / 48), join('\xaf\x01', frame.subarray(7))),
  );
  const report = await check(join(flv(UNITS), tag(8, 0, '\xaf\0\x11\x90'), stereo));
  expect(report.segments).toMatchObject([{ sampleRate: 22050 }, { sampleRate: 48000, channels: 2 }]);
  expect(report.findings).toMatchObject([{ code: 'config-change' }]);
});

test('timestamps run on into their fourth byte', async () => {
  const start = 2 ** 24 - 1000;
  const items = await itemsOf(flv(UNITS, { millisecondsOf: (at) => start + monoMilliseconds(at) }));
  expect(items.map(({ timestamp }) => timestamp)).toEqual(UNITS.map((_, at) => (start + monoMilliseconds(at)) / 1000));
});

test('the jitter of a live source is no loss', async () => {
  const jitter = noise(66);
  const millisecondsOf = (at) => monoMilliseconds(at) + (jitter[at] % 15);
  expect((await check(flv(UNITS, { millisecondsOf }))).findings).toEqual([]);
});

test('a tag of another codec among the frames is lost audio', async () => {
  const tags = FRAME_TAGS.with(30, tag(8, monoMilliseconds(30), join('\x2f', noise(99))));
  const report = await check(join(FLV_HEADER, SEQUENCE_HEADER, tags));
  expect([codesOf(report), report.missing.frames]).toEqual([['junk'], 1]);
});

test('bytes that are lost from within a video tag are damage, and the frames among them are counted', async () => {
  const video = tag(9, 0, noise(9000)).subarray(0, 2000);
  const report = await check(join(FLV_HEADER, SEQUENCE_HEADER, FRAME_TAGS.toSpliced(30, 4, video)));
  expect([codesOf(report), report.missing]).toMatchObject([['junk'], { frames: 4, estimated: false }]);
});

test.each([
  ['with MP3 audio', tag(8, 0, join('\x2f', noise(99)))],
  ['with Opus audio', tag(8, 0, join('\x91Opus', noise(99)))],
  ['with no audio track', tag(9, 0, noise(99))],
  ['is encrypted', tag(0x28, 0, join('\xaf\x01', noise(99)))],
])('a refusal says "%s"', async (words, only) => {
  await expect(check(join(FLV_HEADER, only))).rejects.toThrow(words);
});

test('a file that claims no size and ends inside a video tag is cut there', async () => {
  const bytes = join(FLV_HEADER, SEQUENCE_HEADER, FRAME_TAGS, tag(9, 0, noise(9000)).subarray(0, 2000));
  const report = await check(bytes);
  expect([codesOf(report), report.missing.lowerBound]).toEqual([['truncated-frame'], true]);
  expect(report.missing.locations[0].offset).toBe(bytes.length);
});
