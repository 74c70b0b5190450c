import { expect, test } from 'vitest';
import { buildConfig, check, findFrame, parseHeader, readFrames, repair, verifyCrc } from '../src/index.js';
import { chunked, fixture, flipped, framesOf, join } from './support/streams.js';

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

test.each([
  ['profile takes', () => repair(STREAM, { profile: 'LC' })],
  ['only takes', () => repair(STREAM, { only: 'start' })],
  ['not a stream', () => repair(chunked(STREAM, [77]))],
  ['from takes', () => check(STREAM, { from: 'adts' })],
  ['profile takes', () => check(STREAM, { from: 'raw', sampleRate: 44100, profile: 'he' })],
  ['profile takes', async () => buildConfig({ sampleRate: 44100, channels: 2, profile: 'LC' })],
])('a wrong argument is refused: %s', async (words, call) => {
  await expect(call()).rejects.toMatchObject({ code: 'usage', message: expect.stringContaining(words) });
});
