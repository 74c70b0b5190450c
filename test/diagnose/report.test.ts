import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { codesOf, findingIn } from '../support/items.js';
import { bytesOf, fixture, framesOf, id3v2, join, withBits, withLength } from '../support/streams.js';

test.each([
  ['lc-stereo-crc.aac', 'AAC LC', 44100, 2],
  ['lc-mono-crc.aac', 'AAC LC', 8000, 1],
  ['he-crc.aac', 'HE-AAC', 44100, 2],
  ['he-mono-crc.aac', 'HE-AAC', 32000, 1],
  ['hev2-crc.aac', 'HE-AAC v2', 48000, 2],
  ['lc-48k-stereo-96.dabp', 'AAC LC', 48000, 2],
  ['he-32k-mono-24.dabp', 'HE-AAC', 32000, 1],
  ['hev2-48k-stereo-32.dabp', 'HE-AAC v2', 48000, 2],
  ['surround-metadata-crc.aac', 'AAC LC', 48000, 6],
])('%s is described as it was encoded', async (name, codec, sampleRate, channels) => {
  expect(await check(fixture(name))).toMatchObject({
    status: 'ok',
    findings: name.endsWith('.dabp') ? [{ code: 'needs-conversion' }] : [],
    segments: [{ codec, sampleRate, channels }],
  });
});

test('the duration is counted across a change of rate', async () => {
  const [first, second] = [framesOf('lc-stereo-crc.aac'), framesOf('lc-mono-crc.aac')];
  const report = await check(join(first, second));
  expect(report.duration).toBeCloseTo((first.length * 1024) / 44100 + (second.length * 1024) / 8000, 5);
  expect(report.segments.map(({ firstFrame }) => firstFrame)).toEqual([0, first.length]);
  expect([report.status, ...codesOf(report, 'warning')]).toEqual(['ok', 'config-change']);
});

test('a configuration that changes in every frame is no damage, even by one bit', async () => {
  const frames = framesOf('lc-mono.aac').map((frame, at) => withBits(frame, 18, 4, 7 - (at % 2)));
  expect(await check(join(frames))).toMatchObject({ status: 'ok', segmentCount: frames.length });
});

test('advice reads the input as the report did', async () => {
  const blocks = join(framesOf('lc-mono.aac').map((frame) => frame.subarray(7))).subarray(0, -9);
  const { findings } = await check(blocks, { name: 'a.raw', from: 'raw', sampleRate: 22050 });
  expect(findings[0].advice).toContain('repair a.raw --from raw --sample-rate 22050');
});

test('padding and several blocks are warnings', async () => {
  const padded = framesOf('lc-stereo.aac').map((frame) => withLength(join(frame, '\0\0\0')));
  expect(codesOf(await check(join(padded)), 'warning')).toEqual(['padding']);
  expect(codesOf(await check(fixture('blocks3.aac')), 'warning')).toEqual(['multi-block']);
});

test('the HLS timestamp is shown', async () => {
  const tag = id3v2({ PRIV: join('com.apple.streaming.transportStreamTimestamp\0', bytesOf('00000000 000DBBA0')) });
  expect(findingIn(await check(join(tag, fixture('lc-mono.aac'))), 'id3v2').locations[0].timestamp).toBe(10);
});

test('lists are capped, with their true count', async () => {
  const bytes = join(framesOf('lc-stereo-crc.aac').map((frame) => join(frame, 'junk')));
  expect(findingIn(await check(bytes), 'junk')).toMatchObject({ count: 132, locations: { length: 100 } });
  expect(findingIn(await check(bytes, { all: true }), 'junk').locations).toHaveLength(132);
});
