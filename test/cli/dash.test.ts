import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { check as checkBytes } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { mpd, period, timeline } from '../support/dash.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { framesIn, packedFiles, SEGMENT_FRAMES, SEGMENT_SECONDS, serveFiles } from '../support/hls.js';
import { codesOf } from '../support/items.js';
import { schemaErrors } from '../support/schema.js';
import { fixturePath, join } from '../support/streams.js';

const check = async (input, ...args) => (await run(['check', input, '--json', ...args])).json();
const converted = async (input, ...args) => (await run(['convert', input, '-o', '-', '--to', 'adts', ...args])).bytes;
const saved = (files) => `${folderWith(files)}/a.mpd`;
const served = async (files) => `${(await serveFiles(files)).url}/a.mpd`;

const TICKS = SEGMENT_FRAMES * 1024;
const TIMESCALE = `timescale="${Math.round(TICKS / SEGMENT_SECONDS)}"`;
const BY_NUMBER = `<SegmentTemplate ${TIMESCALE} duration="${TICKS}" startNumber="0" media="$Number$.aac"/>`;
const lasting = (seconds) => mpd(period(BY_NUMBER), `mediaPresentationDuration="PT${seconds}S"`);

function packagedByFfmpeg(...options) {
  const cwd = folderWith();
  const cutting = ['-c', 'copy', '-seg_duration', '0.5', ...options];
  spawnSync('ffmpeg', ['-v', 'error', '-i', fixturePath('lc-mono.m4a'), ...cutting, 'a.mpd'], { cwd });
  return Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(`${cwd}/${name}`)]));
}

describe.each([
  ['saved', saved],
  ['served', served],
])('a %s manifest', (_, open) => {
  test.for([
    ['a timeline', []],
    ['a list of ranges', ['-single_file', '1']],
  ])("with %s from FFmpeg gives the file's audio", async ([, options], context) => {
    needsFfmpeg(context);
    const input = await open(packagedByFfmpeg(...options));
    const report = await check(input);
    expect(report).toMatchObject({ verdict: 'intact', format: 'mp4', wrappers: ['dash'], frameCount: 66 });
    expect(schemaErrors('report', report)).toBe(null);
    expect(await converted(input)).toEqual(await converted(fixturePath('lc-mono.m4a')));
  });

  test('counts a segment that is gone', async () => {
    const report = await check(await open({ ...packedFiles(3), '1.aac': '', 'a.mpd': lasting(3 * SEGMENT_SECONDS) }));
    expect(report.missing).toMatchObject({ frames: SEGMENT_FRAMES, locations: [{ mediaSegment: { uri: '1.aac' } }] });
  });
});

test('a last segment that only a rounded length calls for is read if it is there, and is no loss if not', async () => {
  for (const count of [2, 3]) {
    const report = await check(saved({ ...packedFiles(count), 'a.mpd': lasting(2 * SEGMENT_SECONDS + 0.05) }));
    expect(report).toMatchObject({ verdict: 'intact', frameCount: count * SEGMENT_FRAMES });
  }
});

test('a manifest is known under any name, and named where it cannot be followed', async () => {
  const text = lasting(SEGMENT_SECONDS).replace('\n', `<!-- ${'A notice. '.repeat(99)}-->`);
  const files = { ...packedFiles(1), manifest: text };
  for (const folder of [folderWith(files), (await serveFiles(files)).url])
    expect((await check(`${folder}/manifest`)).frameCount).toBe(SEGMENT_FRAMES);
  await expect(checkBytes(Buffer.from(text))).rejects.toThrow('a DASH manifest');
});

test('a served manifest never leads to a file, and a saved one guards its files and names its servers', async () => {
  const cwd = folderWith({ ...packedFiles(2), 'a.mpd': lasting(2 * SEGMENT_SECONDS) });
  const leadingTo = (base) => ({ 'a.mpd': mpd(period(`<BaseURL>${base}/0.aac</BaseURL>`)) });
  expect((await check(await served(leadingTo(pathToFileURL(cwd))))).error.message).toContain('only http and https');
  const overwriting = await run(['repair', 'a.mpd', '-o', '1.aac', '--force', '--json'], { cwd });
  expect(overwriting.json().error.code).toBe('same-file');
  const { url } = await serveFiles(packedFiles(1));
  expect(await run(['check', saved(leadingTo(url))])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(url),
  });
});

describe('a dynamic manifest', () => {
  const dynamic = (begun) =>
    `type="dynamic" minimumUpdatePeriod="PT0.1S" availabilityStartTime="${new Date(begun).toISOString()}"`;
  const byTime = Object.fromEntries(Object.values(packedFiles(7)).map((bytes, at) => [`${at * TICKS}.aac`, bytes]));
  const windowAt = (first, attributes = dynamic(0)) =>
    mpd(
      period(timeline(`<S t="${first * TICKS}" d="${TICKS}" r="1"/>`, `${TIMESCALE} media="$Time$.aac"`)),
      attributes,
    );
  const station = (...windows) => served({ ...byTime, 'a.mpd': (before) => windows[before] });

  test('is followed until it turns static, with each segment once', async () => {
    const input = await station(windowAt(0), windowAt(2), windowAt(0), windowAt(3, 'type="static"'));
    expect(await converted(input)).toEqual(join(framesIn(0, 1, 2, 3, 4)));
  });

  test('that moves on too far has missing audio', async () => {
    const report = await check(await station(windowAt(0), windowAt(4, 'type="static"')));
    expect([codesOf(report)[0], report.missing.frames]).toEqual(['missing-segment', 2 * SEGMENT_FRAMES]);
  });

  test('without a timeline is followed by the clock, and no segment is asked for early', async () => {
    const begun = Date.now() - 1000 * (1 + SEGMENT_SECONDS);
    const early = [];
    const files = Object.entries(packedFiles(4)).map(([name, bytes], at) => [
      name,
      () => (Date.now() < begun + 1000 * (at + 1) * SEGMENT_SECONDS ? void early.push(name) : bytes),
    ]);
    const text = mpd(period(BY_NUMBER), `${dynamic(begun)} mediaPresentationDuration="PT${4 * SEGMENT_SECONDS}S"`);
    expect(await converted(await served({ ...Object.fromEntries(files), 'a.mpd': text }))).toEqual(
      join(framesIn(0, 1, 2, 3)),
    );
    expect(early).toEqual([]);
  });
});
