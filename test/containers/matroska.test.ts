import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { offsetOfByte } from '../../src/items/positions.js';
import { codesOf, itemsOf } from '../support/items.js';
import { element, matroska, trackEntry } from '../support/matroska.js';
import { bytesOf, framesOf, join, MONO_CONFIG, noise } from '../support/streams.js';

const UNITS = framesOf('lc-mono.aac').map((frame) => frame.subarray(7));
const SILENCE = Array(12).fill(bytesOf('00c80007'));
const encoding = (...body) => element('6d80', element('6240', ...body));

test('fixed lacing', async () => {
  expect(await check(matroska(SILENCE, { lacing: 'fixed' }))).toMatchObject({ frameCount: 12, findings: [] });
});

test('a stripped header is put back, and each byte keeps its place in the file', async () => {
  const entry = encoding(element('5034', element('4254', '\x03'), element('4255', '\0\xc8')));
  const file = matroska(Array(12).fill(bytesOf('0007')), { entry, lacing: 'xiph' });
  const frames = await itemsOf(file);
  expect(frames.map(({ bytes }) => Buffer.from(bytes))).toEqual(SILENCE);
  for (const frame of frames) {
    expect(frame.bytes.map((_, at) => file[offsetOfByte(frame, at)])).toEqual(frame.bytes);
    expect(frame.offset).toBe(offsetOfByte(frame, 2));
  }
});

test.each([
  ['A_AAC/MPEG4/LC', null],
  ['A_MS/ACM', join('\xff', Buffer.alloc(17), MONO_CONFIG)],
])('the old CodecID %s gives the config', async (codecId, config) => {
  expect(await check(matroska(UNITS, { codecId, config }))).toMatchObject({
    findings: [],
    segments: [{ sampleRate: 22050, channels: 1 }],
  });
});

test('tracks are listed, and other codecs are named', async () => {
  const file = matroska(UNITS, { tracks: [trackEntry(3, 2, 'A_OPUS'), trackEntry(4, 17, 'S_TEXT/UTF8')] });
  expect((await check(file)).tracks).toEqual([
    { track: 0, id: 3, codec: 'Opus', selected: false },
    { track: 1, id: 2, codec: 'AAC', selected: true },
  ]);
  await expect(check(matroska(UNITS, { codecId: 'A_VORBIS' }))).rejects.toThrow('with Vorbis audio');
  await expect(check(matroska(UNITS, { codecId: '\x1b[2J' }))).rejects.toThrow('"\\x1b[2J"');
});

test.each([
  ['is encrypted', matroska(UNITS, { entry: encoding(element('5035')) })],
  ['zlib', matroska(UNITS, { entry: encoding(element('5034')) })],
  ['no track list', matroska(UNITS).subarray(0, 70)],
])('a refusal says "%s"', async (words, file) => {
  await expect(check(file)).rejects.toThrow(words);
});

test('a file whose track list is overwritten is carved', async () => {
  const file = matroska(framesOf('lc-stereo.aac').map((frame) => frame.subarray(7)));
  expect(await check(file.fill(0, 20, 120))).toMatchObject({ status: 'damaged', frameCount: 142 });
});

test('junk between two blocks of the last cluster costs no audio', async () => {
  const file = matroska(UNITS);
  const at = file.indexOf(UNITS[61]) + UNITS[61].length;
  const report = await check(join(file.subarray(0, at), noise(3000), file.subarray(at)));
  expect([codesOf(report), report.frameCount, report.missing]).toEqual([['junk'], 66, undefined]);
});

test.each(['1000ffff', '1ffffffe'])('a video block that claims the size %s hides no audio', async (size) => {
  const file = matroska(UNITS, { isLive: true });
  const at = file.indexOf(noise(200, 12)) - 7;
  expect((await check(join(file.subarray(0, at), bytesOf(size), file.subarray(at + 3)))).frameCount).toBe(66);
});
