import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, convert, repair } from '../../src/index.js';
import { blocksOf } from '../support/carving.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { codesOf, findingIn, itemsOf } from '../support/items.js';
import { packetsOf, saved } from '../support/mp4-peers.js';
import { avi, caf, programStream } from '../support/recorders.js';
import { chunked, fixture, fixturePath, framesOf, join, noise } from '../support/streams.js';

const [FRAMES, UNITS] = [framesOf('lc-mono.aac'), blocksOf('lc-mono.aac')];
const framesIn = async (input) => (await itemsOf(input)).filter(({ kind }) => kind === 'frame');
const piecesOf = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));

describe.each([
  ['CAF', caf(UNITS), UNITS],
  ['CAF with its table last', caf(UNITS, { table: 'last' }), UNITS],
  ['AVI', avi(UNITS), UNITS],
  ['ADTS in AVI', avi(FRAMES, { config: Buffer.alloc(0) }), FRAMES],
  ['MPEG-PS', join(programStream(FRAMES, { streamType: 0x0f })), FRAMES],
  ['MPEG-1 system stream', join(programStream(FRAMES, { isMpeg1: true })), FRAMES],
  ["a camera's MPEG-PS", join('IMKH', Buffer.alloc(36, 1), programStream(FRAMES)), FRAMES],
])('%s', (name, file, pieces) => {
  let end = 0;
  const ends = pieces.map((piece) => (end = file.indexOf(piece, end) + piece.length));

  test('is intact, and gives every frame at its offset', async () => {
    const frames = await framesIn(chunked(file, [7, 300]));
    expect(frames.map(({ offset, length }) => offset + length)).toEqual(ends);
    expect(await check(file)).toMatchObject({ verdict: 'intact', findings: [], segments: [{ sampleRate: 22050 }] });
  });

  test('cut inside a frame, gives the whole ones and says that audio is missing', async () => {
    const property = fc.asyncProperty(fc.integer({ min: 12, max: 60 }), async (whole) => {
      const report = await check(file.subarray(0, ends[whole] - 3));
      expect([report.frameCount, report.verdict]).toEqual([whole, 'damaged']);
      if (/^(CAF|AVI|ADTS in AVI)$/.test(name)) expect(report.missing.frames).toBe(pieces.length - whole);
      else expect(report.missing.frames).toBeGreaterThan(0);
    });
    await fc.assert(property, { numRuns: 6 });
  });
});

test('a CAF recording that was never closed is carved under its config, with no guess', async () => {
  const file = caf(UNITS, { table: null });
  const report = await check(file);
  expect([report.format, ...codesOf(report), ...codesOf(report, 'warning')]).toEqual(['caf', 'no-index']);
  expect(fixture('lc-mono.aac').equals((await repair(file, { to: 'adts' })).bytes)).toBe(true);
});

test('a CAF table with a wrong size costs no frame', async () => {
  const sizes = UNITS.map(({ length }, at) => length + (at === 20 ? 32 : 0));
  const { bytes, summary } = await repair(caf(UNITS, { sizes }));
  expect([summary.secondsLost, fixture('lc-mono.aac').equals(bytes)]).toEqual([0, true]);
});

test('audio behind the last chunk of a CAF file is not left unread', async () => {
  const report = await check(join(caf(UNITS.slice(0, 40)), caf(UNITS.slice(40))));
  expect([report.status, report.frameCount]).toEqual(['damaged', UNITS.length]);
});

test("an AVI chunk that a flipped bit gives to another stream is missed by the header's count", async () => {
  const file = avi(UNITS);
  file.write('03wb', file.indexOf('01wb', 5000));
  expect((await check(file)).missing.frames).toBe(1);
});

test('a stream whose id changes is followed', async () => {
  const [before, after] = [programStream(FRAMES).slice(0, 10), programStream(FRAMES).slice(10)];
  for (const pack of after) pack[17] = 0xc1;
  expect(await check(join(before, after))).toMatchObject({ verdict: 'intact', frameCount: FRAMES.length });
});

test('ADTS that AVI splits at any byte is joined', async () => {
  const file = avi(piecesOf(join(FRAMES), 777), { tag: 0x1600, config: Buffer.alloc(0) });
  expect(fixture('lc-mono.aac').equals((await convert(file)).bytes)).toBe(true);
});

test('the frames of an AVI file lie where ffprobe finds them', async (context) => {
  needsFfmpeg(context);
  const path = `${saved('')}.avi`;
  execFileSync('ffmpeg', ['-v', 'error', '-i', fixturePath('lc-mono.m4a'), '-c', 'copy', path]);
  const file = readFileSync(path);
  const frames = (await framesIn(file)).map(({ offset, length }) => ({ offset, length }));
  expect(frames).toEqual(packetsOf(file).map(({ offset, length }) => ({ offset, length })));
  expect((await check(file)).verdict).toBe('intact');
});

test('the timestamps of a program stream count lost packs, and a capture may start at any byte', async () => {
  const packs = programStream(FRAMES);
  expect((await check(join(packs.toSpliced(10, 2)))).missing).toMatchObject({ frames: 6, estimated: false });
  expect(await check(join(packs).subarray(100))).toMatchObject({ verdict: 'intact', frameCount: FRAMES.length - 3 });
});

test('AAC that the map calls G.711 is read, with a warning', async () => {
  const report = await check(join(programStream(FRAMES, { streamType: 0x90 })));
  expect(findingIn(report, 'wrong-stream-type').message).toContain('says G.711');
});

test.each([
  ['PCM', caf([noise(4000)], { format: 'lpcm' })],
  ['MP3', avi([fixture('other.mp3')], { tag: 0x55 })],
  ['MP3', join(programStream([fixture('other.mp3').subarray(0, 8000)]))],
])('%s is refused by name', async (codec, file) => {
  await expect(check(file)).rejects.toThrow(`with ${codec} audio, not AAC`);
});

test('a track that is declared and empty is called that', async () => {
  for (const file of [caf([]), avi([])]) await expect(check(file)).rejects.toThrow('that track is empty');
});
