import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { blocksOf, lengthPrefixed, unfinishedMp4, withVideo } from '../support/carving.js';
import { withIcy } from '../support/faults.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { codesOf, findingIn, itemsOf } from '../support/items.js';
import '../support/seed.js';
import { bytesOf, fixture, fixturePath, framesOf, join, noise, withLength } from '../support/streams.js';

const STEREO = blocksOf('lc-stereo.aac');
const MONO = blocksOf('lc-mono.aac');
const folder = mkdtempSync(joinPath(tmpdir(), 'aacscope-carving-'));
afterAll(() => rmSync(folder, { recursive: true }));

const framesIn = async (bytes) => (await itemsOf(bytes)).filter(({ kind }) => kind === 'frame');
const hexOf = (blocks) => blocks.map((block) => Buffer.from(block).toString('hex'));
const blocksIn = async (bytes) => hexOf((await framesIn(bytes)).map((frame) => frame.bytes));

/** Has FFmpeg write a file, and returns it with the places that ffprobe gives for its audio packets. */
function made(name, ...args) {
  const path = joinPath(folder, name);
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args, path]);
  const entries = ['-select_streams', 'a', '-show_entries', 'packet=pos,size', '-of', 'json'];
  const { packets = [] } = JSON.parse(execFileSync('ffprobe', ['-v', 'error', ...entries, path]).toString());
  return { bytes: readFileSync(path), places: packets.map(({ pos, size }) => [Number(pos), Number(size)]) };
}

const picture = (seconds) => ['-f', 'lavfi', '-i', `testsrc2=s=160x120:r=30:d=${seconds}`];
const H264 = ['-c:v', 'libx264', '-preset', 'ultrafast'];
const copyOf = (name) => ['-i', fixturePath(name), '-c:a', 'copy'];

describe('an MP4 file that FFmpeg made', () => {
  test.for([
    ['stereo', copyOf('lc-stereo.aac')],
    ['HE-AAC v2', copyOf('hev2-crc.aac')],
    ['stereo with H.264', [...picture(3), ...copyOf('lc-stereo.aac'), ...H264]],
    ['mono with H.264', [...picture(3), ...copyOf('lc-mono.aac'), ...H264]],
    ['silence with H.264', [...picture(2), '-f', 'lavfi', '-i', 'anullsrc=cl=mono:d=2', ...H264]],
    ['stereo with its index first', [...copyOf('lc-stereo.aac'), '-movflags', 'faststart']],
  ])('gives exactly the whole units before a cut at any byte: %s', { timeout: 60_000 }, async ([, args], context) => {
    needsFfmpeg(context);
    const { bytes, places } = made('cut.mp4', ...args);
    const [tenth, size] = places[9];
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: tenth + size, max: bytes.length }), async (cut) => {
        const frames = await framesIn(bytes.subarray(0, cut));
        const whole = places.filter(([offset, length]) => offset + length <= cut);
        expect(frames.map(({ offset, length }) => [offset, length])).toEqual(whole);
      }),
      { numRuns: 20 },
    );
  });

  test('is carved if its index is zeroed, or lacks a table', async () => {
    const file = fixture('lc-mono.m4a');
    const moov = file.indexOf('moov') - 4;
    const table = file.indexOf('stsz');
    for (const [from, to] of [
      [moov + 8, moov + file.readUInt32BE(moov)],
      [table, table + 4],
    ]) {
      const report = await check(Buffer.from(file).fill(0, from, to));
      expect([report.frameCount, codesOf(report)]).toEqual([MONO.length, ['no-index']]);
    }
  });

  test('takes its rate from the frame rate of the video, or from what is left of its index', async (context) => {
    needsFfmpeg(context);
    const { bytes } = made('rate.mp4', ...picture(6), '-f', 'lavfi', '-i', 'anoisesrc=r=48000:d=6:seed=1', ...H264);
    const cutAt = async (type) => check(bytes.subarray(0, bytes.lastIndexOf(type) - 4));
    expect(findingIn(await cutAt('moov'), 'guessed-sample-rate').message).toMatch(/48000 Hz, is a guess.*frame rate/);
    expect(findingIn(await cutAt('smhd'), 'guessed-sample-rate').message).toMatch(/48000 Hz, is a guess.*timescale/);
    const [segment] = (await cutAt('stts')).segments;
    expect([segment.sampleRate, segment.sampleRateGuessed]).toEqual([48000, undefined]);
  });
});

describe('a recording with no index', () => {
  test.for([
    ['lc-mono.aac', 'AAC LC', 1],
    ['he-crc.aac', 'HE-AAC', 2],
    ['hev2-crc.aac', 'HE-AAC v2', 2],
    ['surround-metadata-crc.aac', 'AAC LC', 6],
    ['ancillary-crc.aac', 'AAC LC', undefined],
    ['main.aac', 'AAC Main', undefined],
  ])('shows its codec and channels in the payload: %s', async ([name, codec, channels]) => {
    const file = unfinishedMp4(withVideo(blocksOf(name)));
    expect(await blocksIn(file)).toEqual(hexOf(blocksOf(name)));
    expect((await check(file)).segments).toMatchObject([{ codec, ...(channels && { channels }) }]);
  });

  test('is repaired with no option, and says what is a guess and what is left out', async () => {
    const { bytes, summary } = await repair(unfinishedMp4(withVideo(STEREO)));
    expect(summary.status).toBe('repaired');
    expect(summary.sampleRateGuess).toMatch(/44100 Hz, is a guess.*48000 Hz is right, it plays 8% too slow/);
    expect(summary.leftOut).toContain('the video');
    expect(await check(bytes)).toMatchObject({ status: 'ok', frameCount: STEREO.length });
  });

  test('takes a rate or a config that fits, and refuses a rate that does not', async () => {
    const file = unfinishedMp4(STEREO);
    expect((await check(file)).segments).toMatchObject([{ sampleRateGuessed: true }]);
    for (const options of [{ sampleRate: 48000 }, { config: bytesOf('1190') }]) {
      const { segments, findings } = await check(file, options);
      expect([segments[0].sampleRate, segments[0].sampleRateGuessed]).toEqual([48000, undefined]);
      expect(findings.map(({ code }) => code)).toEqual(['no-index']);
    }
    await expect(check(file, { sampleRate: 8000 })).rejects.toThrow(/does not decode at 8000 Hz.*48000/);
    await expect(check(file, { config: bytesOf('1310') })).rejects.toThrow(/does not decode under this --config/);
  });

  test.for([
    ['zeros', (length) => Buffer.alloc(length)],
    ['noise', noise],
  ])('keeps the units around a hole of %s, and counts the loss', async ([, fill]) => {
    const hole = fill(join(STEREO.slice(50, 70)).length);
    const file = unfinishedMp4([...STEREO.slice(0, 50), hole, ...STEREO.slice(70)]);
    expect(await blocksIn(file)).toEqual(hexOf(STEREO.toSpliced(50, 20)));
    const { missing } = await check(file);
    expect(missing.estimated).toBe(true);
    const meanLength = join(STEREO).length / STEREO.length;
    expect(Math.abs(missing.frames - hole.length / meanLength)).toBeLessThanOrEqual(2);
  });

  test('does not take many holes for video', async () => {
    const holed = STEREO.map((block, at) => (at % 20 === 10 ? Buffer.alloc(600) : block));
    const report = await check(unfinishedMp4(holed));
    expect(findingIn(report, 'junk').count).toBe(7);
    expect(findingIn(report, 'no-index').message).not.toMatch(/video/i);
  });

  test('counts a cut frame as missing, and room that was never filled as nothing', async () => {
    const file = unfinishedMp4(STEREO);
    expect((await check(file.subarray(0, -20))).missing).toMatchObject({ frames: 1, lowerBound: true });
    expect((await check(join(file, Buffer.alloc(100_000)))).missing).toBeUndefined();
  });

  test('estimates the end of a cut file from the size of its mdat box, unless that is a placeholder', async () => {
    const file = Buffer.from(unfinishedMp4(STEREO));
    const [mdat, half] = [file.indexOf('mdat') - 4, file.subarray(0, file.length >> 1)];
    file.writeUInt32BE(file.length - mdat, mdat);
    const { frameCount, missing } = await check(half);
    // The bytes that are gone stand for frames of the mean length of those that are left.
    const bytesIn = (blocks) => Buffer.concat(blocks).length;
    const expected = (frameCount * bytesIn(STEREO.slice(frameCount))) / bytesIn(STEREO.slice(0, frameCount));
    expect(Math.abs(missing.frames - expected)).toBeLessThan(1);
    file.write('????', mdat);
    expect((await check(half)).missing).toMatchObject({ frames: 1, lowerBound: true });
  });
});

describe('blocks among other bytes', () => {
  test('are found behind their lengths', async () => {
    expect(await blocksIn(lengthPrefixed(MONO))).toEqual(hexOf(MONO));
    const report = await check(lengthPrefixed(MONO));
    expect([report.format, codesOf(report)]).toEqual(['raw', ['packet-headers']]);
  });

  test('are counted as missing where a packet is destroyed', async () => {
    const report = await check(lengthPrefixed(STEREO.with(40, noise(STEREO[40].length))));
    expect(report).toMatchObject({ frameCount: STEREO.length - 1, missing: { frames: 1 } });
  });

  test('are found in AVI with video', async (context) => {
    needsFfmpeg(context);
    const source = made('source.m4a', ...copyOf('lc-mono.aac'));
    const { bytes } = made('film.avi', ...picture(3), '-i', joinPath(folder, 'source.m4a'), '-c:a', 'copy');
    expect(source.places).toHaveLength(MONO.length);
    expect(await blocksIn(bytes)).toEqual(hexOf(MONO));
  });

  test.for([2, 4, 16])('lose the %i bytes between them and their ADTS headers in a repair', async (length) => {
    const frames = framesOf('lc-mono.aac');
    const file = join(frames.map((frame) => withLength(join(frame.subarray(0, 7), noise(length), frame.subarray(7)))));
    expect(codesOf(await check(file))).toEqual(['packet-headers']);
    expect(Buffer.from((await repair(file)).bytes).equals(join(frames))).toBe(true);
  });
});

describe('what is not AAC', () => {
  const ARCHIVE = gzipSync(join(Array.from({ length: 60_000 }, (_, at) => `${at * at} `)));

  test.for([
    ['noise', noise(1_000_000)],
    ['zeros', Buffer.alloc(1_000_000)],
    ['an archive', ARCHIVE],
    ['MP3', fixture('other.mp3')],
    ['quiet PCM', noise(500_000).map((byte, at) => (at % 2 ? 0 : byte & 3))],
  ])('is refused, bare and in an mdat box: %s', { timeout: 30_000 }, async ([, bytes]) => {
    await expect(check(bytes)).rejects.toMatchObject({ code: 'not-aac' });
    await expect(check(unfinishedMp4([bytes]))).rejects.toMatchObject({ code: 'no-index' });
  });

  test('is refused if it is video alone', async (context) => {
    needsFfmpeg(context);
    const { bytes } = made('video.mp4', ...picture(3), ...H264);
    await expect(check(bytes.subarray(0, bytes.lastIndexOf('moov')))).rejects.toMatchObject({ code: 'no-index' });
  });

  test.for([600, 8192])('is named as MP3 if it starts in mid-frame, with ICY metadata every %i bytes', async (step) => {
    const rip = withIcy(fixture('other.mp3').subarray(700), step, { 0: 'Title' });
    await expect(check(rip)).rejects.toThrow(/MP3/);
  });
});
