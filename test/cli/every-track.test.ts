import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { audioSet, mpd } from '../support/dash.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import {
  liveList,
  mediaList,
  packed,
  packedFiles,
  SEGMENT_FRAMES,
  SEGMENT_SECONDS,
  serveFiles,
} from '../support/hls.js';
import { findingIn } from '../support/items.js';
import { schemaErrors } from '../support/schema.js';
import { fixturePath } from '../support/streams.js';

async function checkAll(input, options, ...args) {
  const { status, lines } = await run(['check', input, '--track', 'all', '--json', ...args], options);
  return { status, reports: lines().map((line) => JSON.parse(line)) };
}
const selectedIn = ({ tracks }) => tracks.filter(({ selected }) => selected).map(({ track }) => track);

/** The second of the two AAC renditions is the default, and AC-3 lies between them. */
const MASTER = `#EXTM3U
#EXT-X-STREAM-INF:BANDWIDTH=200000,CODECS="mp4a.40.2"
low.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=400000,CODECS="ac-3"
dolby.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=300000,CODECS="mp4a.40.2"
high.m3u8`;
const BREAK = '#EXT-X-DISCONTINUITY';
const listOf = (entries) => mediaList(...entries.map((entry) => (entry === BREAK ? entry : `${entry}.aac`)));
const ladder = (low, high) =>
  folderWith({
    ...packedFiles(5),
    'all.m3u8': MASTER,
    'low.m3u8': listOf(low),
    ...(high && { 'high.m3u8': listOf(high) }),
  });
const SECONDS = SEGMENT_SECONDS.toFixed(2);

test.each([
  [[0, 1, 2], [0, 1, 2], undefined],
  [[0, 1, 2], ['gone', 1, 2], undefined],
  [[0, 1, 2], [0, 1], `it ends ${SECONDS} s earlier than track 0`],
  [[0, 1, 2], [1, 2], `it starts ${SECONDS} s later than track 0`],
  [[0, 1, 2], [0, BREAK, 1, 2], 'it has 1 discontinuity where track 0 has 0'],
  [[0, BREAK, 1, 2], [0, 1, BREAK, 2], `it has discontinuity 1 ${SECONDS} s later than track 0`],
])('the renditions %j and %j: %s', async (low, high, fault) => {
  const { reports } = await checkAll('all.m3u8', { cwd: ladder(low, high) });
  expect(reports.map(selectedIn)).toEqual([[0], [2]]);
  expect(reports.map((report) => findingIn(report, 'misaligned-renditions')?.locations[0].detail)).toEqual([
    undefined,
    fault,
  ]);
  expect(schemaErrors('report', reports[1])).toBe(null);
});

test('the table has a row for each rendition, and only --strict fails a ladder that is not aligned', async () => {
  const cwd = ladder([0, 1], [0]);
  const { status, stdout } = await run(['check', 'all.m3u8', '--track', 'all'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /track 0 \(200 kbit\/s\).*\n.*track 2 \(300 kbit\/s\).*\n.*earlier than track 0.*\n\n2 tracks: /,
  );
  expect((await checkAll('all.m3u8', { cwd }, '--strict')).status).toBe(1);
});

test('a rendition that cannot be read does not hide the others, even if it is the default', async () => {
  const { status, reports } = await checkAll('all.m3u8', { cwd: ladder([0, 1]) });
  expect([status, ...reports.map((report) => [report.status, ...selectedIn(report)])]).toEqual([
    2,
    ['ok', 0],
    ['unreadable', 2],
  ]);
});

test("each representation of an MPD is placed by its own clock's offset", async () => {
  const representation = (number) =>
    `<Representation><BaseURL>${number}.aac</BaseURL><SegmentBase timescale="1000" presentationTimeOffset="${Math.round(1000 * number * SEGMENT_SECONDS)}"/></Representation>`;
  const cwd = folderWith({
    ...packedFiles(4),
    'a.mpd': mpd(`<Period>${audioSet(representation(0) + representation(3))}</Period>`),
  });
  const { reports } = await checkAll('a.mpd', { cwd });
  expect(reports.map((report) => findingIn(report, 'misaligned-renditions'))).toEqual([undefined, undefined]);
});

test('the renditions of a live stream are received at the same time', async () => {
  const { url, asked } = await serveFiles({
    'all.m3u8': MASTER,
    'high.m3u8': () => (asked.includes('low.aac') ? mediaList : liveList)('high.aac'),
    'low.m3u8': mediaList('low.aac'),
    'high.aac': packed(0),
    'low.aac': packed(3),
  });
  const { status, reports } = await checkAll(`${url}/all.m3u8`, {}, '--timeout', '2', '--strict');
  expect([status, ...reports.map(({ frameCount }) => frameCount)]).toEqual([0, SEGMENT_FRAMES, SEGMENT_FRAMES]);
});

test('the tracks of a file are read from a disk, a pipe or one download, and are not compared', async (context) => {
  needsFfmpeg(context);
  const cwd = folderWith();
  const inputs = ['lc-mono.m4a', 'lc-stereo.aac'].flatMap((name) => ['-i', fixturePath(name)]);
  spawnSync('ffmpeg', ['-v', 'error', ...inputs, '-map', '0:a', '-map', '1:a', '-c', 'copy', 'two.mka'], { cwd });
  const input = readFileSync(`${cwd}/two.mka`);
  const { url, asked } = await serveFiles({ 'two.mka': input });
  for (const name of ['two.mka', '-', `${url}/two.mka`]) {
    const { status, reports } = await checkAll(name, { cwd, input }, '--strict');
    expect([status, ...reports.map(({ segments }) => segments[0].channels)]).toEqual([0, 1, 2]);
  }
  expect(asked).toEqual(['two.mka']);
});

test('a plain stream is one track', async () => {
  expect(await checkAll(fixturePath('demo.aac'))).toMatchObject({ status: 1, reports: [{ frameCount: 60 }] });
});
