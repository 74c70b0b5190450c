import { linkSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { framesIn, mediaList, packed, packedFiles, SEGMENT_FRAMES } from '../support/hls.js';
import { join } from '../support/streams.js';

const master = (...uris) => ['#EXTM3U', ...uris.flatMap((uri) => ['#EXT-X-STREAM-INF:BANDWIDTH=1', uri])].join('\n');

const FILES = {
  ...packedFiles(4),
  'list.m3u8': mediaList('0.aac', '1.aac', 'gone.aac'),
  'other.m3u8': `# A comment comes first.\n${mediaList('#EXT-X-MAP:URI="3.aac"', '2.aac')}`,
  'master.m3u8': master('list.m3u8', 'other.m3u8'),
  'songs.m3u': '0.aac\nlist.m3u8\nsongs.m3u\n2.aac\n',
};

test.each([
  ['repair list.m3u8', '1.aac'],
  ['convert list.m3u8', 'link.aac'],
  ['dump list.m3u8', '0.aac'],
  ['damage list.m3u8', '0.aac'],
  ['repair master.m3u8', '2.aac'],
  ['repair master.m3u8', '3.aac'],
  ['dump master.m3u8', 'other.m3u8'],
  ['convert songs.m3u', '1.aac'],
  ['convert songs.m3u', '2.aac'],
])('%s never writes over %s', async (command, output) => {
  const cwd = folderWith(FILES);
  linkSync(`${cwd}/1.aac`, `${cwd}/link.aac`);
  const before = readFileSync(`${cwd}/${output}`);
  const { status, stderr } = await run([...command.split(' '), '-o', output, '--force'], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining('a file that the playlist lists')]);
  expect(readFileSync(`${cwd}/${output}`)).toEqual(before);
});

test("an output does not take the name of a missing segment, or of another input's segment", async () => {
  const cwd = folderWith({ ...FILES, 'in/2.aac': packed(0) });
  expect((await run(['repair', 'list.m3u8', '-o', 'gone.aac', '--json'], { cwd })).json().error.code).toBe('same-file');
  await run(['repair', 'in/2.aac', 'songs.m3u', '--out-dir', '.', '--force', '--jobs', '1'], { cwd });
  expect([readFileSync(`${cwd}/2.aac`), readFileSync(`${cwd}/2-2.aac`)]).toEqual([packed(2), packed(0)]);
});

test('each folder outside its own that a playlist leads to is named once', async () => {
  const cwd = realpathSync(folderWith({ 'a/0.aac': packed(0), 'a/1.aac': packed(1), 'b/2.aac': packed(2) }));
  const list = mediaList(`${cwd}/a/0.aac`, `../${cwd.split('/').at(-1)}/a/1.aac`, 'link.aac', 'sub/../sub/3.aac');
  const home = folderWith({ 'list.m3u8': list, 'sub/3.aac': packed(3) });
  symlinkSync(`${cwd}/b/2.aac`, `${home}/link.aac`);
  const { status, stderr } = await run(['check', 'list.m3u8'], { cwd: home });
  const notice = (folder) =>
    `aacscope: list.m3u8: The playlist leads out of its folder: reading from ${cwd}/${folder}\n`;
  expect([status, stderr]).toEqual([0, notice('a') + notice('b')]);
});

test.each([
  ['with timestamps', packed(1)],
  ['without', join(framesIn(1))],
])('a segment that is missing between two plays of a jingle %s stays lost', async (_, jingle) => {
  const cwd = folderWith({ 'a.aac': jingle, 'list.m3u8': mediaList('a.aac', 'gone.aac', 'a.aac') });
  const report = (await run(['check', 'list.m3u8', '--json'], { cwd })).json();
  expect(report).toMatchObject({ frameCount: 2 * SEGMENT_FRAMES, missing: { frames: SEGMENT_FRAMES } });
});
