// Matroska and FLV must bear the same faults, so these tests run on both.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { sourceOf } from '../../src/items/source.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { flv } from '../support/flv.js';
import { codesOf, itemsOf, readSource } from '../support/items.js';
import { matroska } from '../support/matroska.js';
import { chunked, fixturePath, framesOf, join, monoMilliseconds, noise } from '../support/streams.js';

const UNITS = framesOf('lc-mono.aac').map((frame) => frame.subarray(7));
const framesIn = async (input) => (await itemsOf(input)).filter(({ kind }) => kind === 'frame');

const MUXERS = {
  Matroska: matroska,
  'live Matroska with Xiph lacing': (units, more) => matroska(units, { isLive: true, lacing: 'xiph', ...more }),
  'Matroska with EBML lacing in groups': (units, more) => matroska(units, { inGroups: true, lacing: 'ebml', ...more }),
  FLV: flv,
  'FLV with the sizes of its data': (units, more) => flv(units, { previousTagSize: (size) => size - 11, ...more }),
  'Enhanced FLV': (units, more) => flv(units, { isEnhanced: true, ...more }),
};

describe.each(Object.entries(MUXERS))('%s', (_, mux) => {
  const file = mux(UNITS);
  let from = 0;
  const places = UNITS.map((unit) => {
    from = file.indexOf(unit, from) + unit.length;
    return { start: from - unit.length, end: from };
  });

  test('gives every unit at its offset, from any chunks, and no finding', async () => {
    const frames = await framesIn(chunked(file, [7, 300]));
    expect(frames.map(({ offset, length }) => ({ start: offset, end: offset + length }))).toEqual(places);
    const report = await check(file);
    expect([report.findings, report.missing]).toEqual([[], undefined]);
  });

  test('cut at any byte, gives exactly the whole units', async () => {
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: places[0].end, max: file.length }), async (length) => {
        const report = await check(file.subarray(0, length));
        expect(report.frameCount).toBe(places.filter(({ end }) => end <= length).length);
        const isInUnit = places.some(({ start, end }) => start <= length && length < end);
        if (isInUnit) expect(report.missing.frames).toBeGreaterThan(0);
        expect(codesOf(report).filter((code) => code !== 'truncated-frame')).toEqual([]);
      }),
    );
  });

  test('after a hole, goes on and counts the frames that it held', async () => {
    const hole = fc.record({
      at: fc.integer({ min: places[10].start, max: places[25].start }),
      length: fc.integer({ min: 600, max: 2000 }),
      filling: fc.constantFrom(Buffer.alloc, noise, () => ''),
    });
    await fc.assert(
      fc.asyncProperty(hole, async ({ at, length, filling }) => {
        const damaged = join(file.subarray(0, at), filling(length), file.subarray(at + length));
        const report = await check(damaged);
        expect(report.findings).not.toEqual([]);
        expect(report.frameCount + (report.missing?.frames ?? 0)).toBe(UNITS.length);
        const kept = join((await framesIn(damaged)).map(({ bytes }) => bytes));
        const lost = UNITS.filter((unit, index) => !kept.includes(unit) && places[index].start > at + length);
        // The hole may have taken the header of one block, and so up to three units that lie after it.
        expect(lost.length).toBeLessThanOrEqual(3);
      }),
      { numRuns: 40 },
    );
  });

  test('counts a jump of the clock', async () => {
    const millisecondsOf = (at) => monoMilliseconds(at < 24 ? at : at + 5);
    const report = await check(mux(UNITS, { millisecondsOf }));
    expect([codesOf(report, 'warning'), report.missing.frames]).toEqual([['timestamp-gap'], 5]);
  });

  test('without a config, is read by its payload and its clock', async () => {
    const bytes = mux(UNITS, { config: null });
    expect(codesOf(await check(bytes))).toEqual(['wrong-config']);
    const { bytes: repaired } = await repair(bytes);
    expect(await check(repaired)).toMatchObject({ frameCount: 66, segments: [{ sampleRate: 22050, channels: 1 }] });
  });

  test('is read on into a file that is joined to it', async () => {
    const report = await check(join(mux(UNITS.slice(0, 30)), mux(UNITS.slice(30))));
    expect([report.frameCount, report.missing, codesOf(report)]).toEqual([66, undefined, ['joined-files']]);
  });
});

test.for(['mka', 'flv'])(
  'a .%s of FFmpeg has the times that ffprobe gives, and tells what a cut took',
  async (type, context) => {
    needsFfmpeg(context);
    const folder = mkdtempSync(joinPath(tmpdir(), 'aacscope-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = joinPath(folder, `audio.${type}`);
    const tags = ['-metadata', 'title=Tí', '-metadata', 'artist=Someone'];
    execFileSync('ffmpeg', ['-v', 'error', '-i', fixturePath('lc-mono.aac'), '-c', 'copy', ...tags, path]);
    const probed = execFileSync('ffprobe', ['-v', 'error', '-show_entries', 'packet=pts_time', '-of', 'json', path]);
    const file = readFileSync(path);
    const frames = await framesIn(file);
    expect(frames.map(({ timestamp }) => timestamp.toFixed(6))).toEqual(
      JSON.parse(probed).packets.map(({ pts_time }) => pts_time),
    );
    expect((await check(file, { name: path })).findings).toEqual([]);
    const { metadata } = (await readSource(sourceOf(file))).info;
    const texts = Object.fromEntries(metadata.tags.map(({ name, text }) => [name, text]));
    expect(texts).toMatchObject({ title: 'Tí', artist: 'Someone' });
    for (const length of [frames[40].offset + 5, frames[39].offset + frames[39].length]) {
      const report = await check(file.subarray(0, length));
      expect(report).toMatchObject({ frameCount: 40, missing: { frames: 26, estimated: true } });
      expect(codesOf(report)).toEqual(['truncated-frame']);
    }
  },
);
