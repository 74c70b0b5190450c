import { expect, test } from 'vitest';
import { findFrame, parseConfig, parseHeader, readFrames, verifyCrc } from '../../src/index.js';
import { run } from '../support/command.js';
import { chunked, fixture, fixturePath, flipped, framesOf, join } from '../support/streams.js';

const STREAM = fixture('lc-stereo-crc.aac');

test('readFrames takes bytes, chunks or a web stream', async () => {
  for (const input of [STREAM, chunked(STREAM, [77]), new Blob([STREAM]).stream()]) {
    const frames = [];
    for await (const frame of readFrames(input)) frames.push(frame.bytes);
    expect(join(frames)).toEqual(STREAM);
  }
});

test('parseHeader gives the bits as stored, and words', () => {
  expect(parseHeader(STREAM, 1805)).toMatchObject({
    header: { profile: 1, samplingFrequencyIndex: 4, frameLength: 305, bufferFullness: 102 },
    decoded: { profile: 'AAC LC (Low Complexity)', sampleRate: '44100 Hz' },
  });
  expect(parseHeader(STREAM, 1806)).toBeUndefined();
});

test('findFrame finds the next frame, or none', () => {
  expect(findFrame(STREAM, 1)).toBe(framesOf(STREAM)[0].length);
  expect(findFrame(STREAM, STREAM.length - 50)).toBe(-1);
});

test('verifyCrc compares the stored value with the computed one', () => {
  expect(verifyCrc(STREAM, 1805)).toEqual({
    status: 'ok',
    checks: [{ scope: 'frame', stored: 'AA65', computed: 'AA65', ordering: 'normal' }],
  });
  expect(verifyCrc(flipped(STREAM, 8 * 1805 + 71), 1805)).toMatchObject({
    status: 'mismatch',
    checks: [{ stored: 'AA64' }],
  });
});

test('parseConfig takes an esds box, as FFmpeg wrote it into an M4A file', () => {
  const file = fixture('lc-mono.m4a');
  const start = file.indexOf('esds') - 4;
  const box = file.subarray(start, start + file.readUInt32BE(start));
  expect(parseConfig(box)).toMatchObject({ source: 'audio-specific-config', sampleRate: 22050, channels: 1 });
});

test.each([
  ['lc-stereo-crc.aac', 'adts', 'frameLength'],
  ['lc.loas', 'loas', 'useSameStreamMux'],
  ['lc.adif', 'adif', 'bitstreamType'],
  ['he-32k-mono-24.dabp', 'dabplus', 'sbrFlag'],
  ['lc-mono.m4a', 'raw', 'audioObjectType'],
])(
  'a frame of %s names its framing, and has the syntax and spectrum that dump prints',
  async (name, framing, field) => {
    const args = ['dump', fixturePath(name), '--frames', '0', '--syntax', '--spectrum', '--format', 'ndjson'];
    const { bytes: _, ...frame } = (await readFrames(fixture(name), { syntax: true, spectrum: true }).next()).value;
    expect(frame).toEqual({ ...(await run(args)).json(), framing });
    expect(frame.header).toHaveProperty(field);
  },
);
