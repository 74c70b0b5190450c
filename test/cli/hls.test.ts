import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { COMMAND, folderWith, run, start } from '../support/command.js';
import { PLAIN } from '../support/faults.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import {
  FRAME_SECONDS,
  framesIn,
  liveList,
  mediaList,
  packed,
  packedFiles,
  SEGMENT_FRAMES,
  SEGMENT_SECONDS,
  segmentedByFfmpeg,
  serveFiles,
} from '../support/hls.js';
import { codesOf, findingIn } from '../support/items.js';
import { schemaErrors } from '../support/schema.js';
import { fixture, framesOf, join, noise } from '../support/streams.js';
import { openTerminal } from '../support/terminal.js';
import { transport } from '../support/transport.js';

const check = async (input, ...args) => (await run(['check', input, '--json', ...args])).json();
const saved = (files) => `${folderWith(files)}/list.m3u8`;
const served = async (files, options) => `${(await serveFiles(files, options)).url}/list.m3u8`;
const converted = async (input, ...args) => (await run(['convert', input, '-o', '-', '--to', 'adts', ...args])).bytes;

const FMP4 = ['-hls_segment_type', 'fmp4'];
const SINGLE_FILE = ['-hls_flags', 'single_file'];
const MONO_FRAMES = framesOf('lc-mono.aac').length;

describe.each([
  ['saved', saved],
  ['served', served],
])('a %s playlist', (_, open) => {
  test.for([
    ['TS', [], { format: 'adts', wrappers: ['hls', 'mpeg-ts'] }],
    ['TS in byte ranges', SINGLE_FILE, { format: 'adts' }],
    ['fMP4', FMP4, { format: 'mp4', wrappers: ['hls'] }],
    ['fMP4 in byte ranges', [...FMP4, ...SINGLE_FILE], { format: 'mp4' }],
  ])('of %s from FFmpeg is intact', async ([, options, expected], context) => {
    needsFfmpeg(context);
    const report = await check(await open(segmentedByFfmpeg('lc-mono.m4a', ...options)));
    expect(report).toMatchObject({ ...expected, frameCount: 66, findings: [] });
  });

  test.for([
    ['list1.ts', []],
    ['list1.m4s', FMP4],
  ])('counts %s exactly when it is gone', async ([name, options], context) => {
    needsFfmpeg(context);
    const report = await check(await open({ ...segmentedByFfmpeg('lc-mono.m4a', ...options), [name]: '' }));
    expect(codesOf(report)).toEqual(['missing-segment']);
    expect(report.missing).toMatchObject({ frames: 66 - report.frameCount, estimated: false });
    expect(report.missing.locations[0].mediaSegment.uri).toBe(name);
    expect(schemaErrors('report', report)).toBe(null);
  });

  test('of packed audio is repaired into its frames, with no tags', async () => {
    const input = await open({ ...packedFiles(3), 'list.m3u8': mediaList('0.aac', '1.aac', '2.aac') });
    const cwd = folderWith();
    expect((await run(['repair', input, '-o', 'out.aac', '--json'], { cwd })).json().status).toBe('sound');
    expect(readdirSync(cwd)).toEqual(['out.aac']);
    expect(readFileSync(`${cwd}/out.aac`)).toEqual(join(framesIn(0, 1, 2)));
  });

  test.each([0, 2, 4])('names segment %i as missing, and --conceal fills it', async (gone) => {
    const { [`${gone}.aac`]: _, ...files } = packedFiles(5);
    const input = await open({ ...files, 'list.m3u8': mediaList(...Object.keys(packedFiles(5))) });
    const report = await check(input);
    expect(report).toMatchObject({ status: 'damaged', missing: { frames: SEGMENT_FRAMES, estimated: gone !== 2 } });
    expect(findingIn(report, 'missing-segment').locations).toMatchObject([{ mediaSegment: { uri: `${gone}.aac` } }]);
    const cwd = folderWith();
    await run(['repair', input, '-o', 'out.aac', '--conceal'], { cwd });
    expect(await check(`${cwd}/out.aac`)).toMatchObject({ status: 'ok', frameCount: 5 * SEGMENT_FRAMES });
  });

  test('that is encrypted is refused by name', async () => {
    const list = mediaList('0.aac', '#EXT-X-KEY:METHOD=AES-128,URI="key"', '1.aac');
    const { error } = await check(await open({ ...packedFiles(2), 'list.m3u8': list }));
    expect(error).toMatchObject({ code: 'encrypted', message: expect.stringContaining('AES-128') });
  });

  test('leads from a master to the default AAC rendition, or to the one asked for', async () => {
    const input = await open({
      'list.m3u8': `#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="dolby",NAME="English",DEFAULT=YES,URI="none.m3u8"
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="aac",NAME="Deutsch",LANGUAGE="de",URI="de.m3u8"
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="aac",NAME="English",DEFAULT=YES,URI="en/list.m3u8"
#EXT-X-STREAM-INF:BANDWIDTH=900000,CODECS="avc1.64001f,ac-3",AUDIO="dolby"
video.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=800000,CODECS="avc1.64001f,mp4a.40.2",AUDIO="aac"
video.m3u8`,
      'de.m3u8': mediaList('de.aac'),
      'de.aac': fixture('lc-mono.aac'),
      'en/list.m3u8': mediaList('0.aac'),
      'en/0.aac': packed(0),
    });
    expect(await check(input)).toMatchObject({
      frameCount: SEGMENT_FRAMES,
      tracks: [{ codec: 'AC-3' }, { name: 'Deutsch, de, aac', selected: false }, { selected: true }],
    });
    expect(await check(input, '--track', '1')).toMatchObject({ frameCount: MONO_FRAMES });
  });
});

test('a finding names its segment, and the offset in that file', async () => {
  const frames = framesIn(1);
  const damaged = packed(1, [...frames.slice(0, 5), noise(50), ...frames.slice(5)]);
  const input = saved({ ...packedFiles(3), '1.aac': damaged, 'list.m3u8': mediaList('0.aac', '1.aac', '2.aac') });
  const offset = damaged.indexOf(noise(50));
  expect(findingIn(await check(input), 'junk').locations[0].mediaSegment).toEqual({ uri: '1.aac', offset });
  expect((await run(['check', input])).stdout).toContain(`1.aac, offset ${offset}`);
});

test.each([
  ['noise', noise(5000)],
  ['zeros', Buffer.alloc(5000)],
  ['an error message', '{"error": "expired"}'],
])('a last segment of %s is missing audio', async (_, bytes) => {
  for (const first of [packed(0), join(transport([{ bytes: join(framesIn(0)) }]))]) {
    const report = await check(saved({ a: first, b: bytes, 'list.m3u8': mediaList('a', 'b') }));
    expect(report.missing).toMatchObject({ frames: SEGMENT_FRAMES, locations: [{ mediaSegment: { uri: 'b' } }] });
  }
});

test('a frame may lie across two segments', async () => {
  const packets = transport([{ bytes: join(PLAIN) }]);
  const files = { 'a.ts': join(packets.slice(0, 33)), 'b.ts': join(packets.slice(33)) };
  expect(await converted(saved({ ...files, 'list.m3u8': mediaList('a.ts', 'b.ts') }))).toEqual(join(PLAIN));
});

test('after a discontinuity the clock may jump, a clip may come again, and the carrier may change', async () => {
  const list = mediaList(...['0.aac', '0.aac', '4.aac', 'a.ts'].flatMap((name) => ['#EXT-X-DISCONTINUITY', name]));
  const files = { ...packedFiles(5), 'a.ts': join(transport([{ bytes: join(framesIn(5)) }])), 'list.m3u8': list };
  const report = await check(saved(files));
  expect(report.frameCount).toBe(4 * SEGMENT_FRAMES);
  expect(report.findings).toMatchObject([{ code: 'discontinuity', count: 3 }, { code: 'id3v2' }]);
  expect(report.missing).toBeUndefined();
});

test('fMP4 goes on under another initialization section, and past a segment of noise', async (context) => {
  needsFfmpeg(context);
  const first = segmentedByFfmpeg('lc-mono.m4a', ...FMP4);
  const other = segmentedByFfmpeg('lc-stereo.aac', ...FMP4, '-bsf:a', 'aac_adtstoasc');
  const list = mediaList(
    '#EXT-X-MAP:URI="init.mp4"',
    'list0.m4s',
    '#EXT-X-DISCONTINUITY',
    '#EXT-X-MAP:URI="b.mp4"',
    'b.m4s',
    'c.m4s',
  );
  const files = { ...first, 'b.mp4': other['init.mp4'], 'b.m4s': other['list0.m4s'], 'c.m4s': noise(5000) };
  const report = await check(saved({ ...files, 'list.m3u8': list }));
  expect(report.segments.map(({ channels }) => channels)).toEqual([1, 2]);
  expect(findingIn(report, 'missing-segment').locations).toMatchObject([{ mediaSegment: { uri: 'c.m4s' } }]);
});

test('a server that knows no ranges is asked once, and one that fails is asked again', async () => {
  const ranges = [0, 1].flatMap((number) => [`#EXT-X-BYTERANGE:${packed(number).length}`, 'all.aac']);
  const files = {
    'all.aac': (before) => (before ? join(packed(0), packed(1)) : undefined),
    'list.m3u8': mediaList(...ranges),
  };
  const { url, asked } = await serveFiles(files, { knowsRanges: false });
  expect(await converted(`${url}/list.m3u8`)).toEqual(join(framesIn(0, 1)));
  expect(asked).toEqual(['list.m3u8', 'all.aac', 'all.aac']);
});

test('a served playlist never leads to a local file', async () => {
  const file = `${folderWith(packedFiles(1))}/0.aac`;
  for (const entry of [pathToFileURL(file).href, file]) {
    const master = `#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\n${entry}\n`;
    for (const list of [mediaList(entry), mediaList(`#EXT-X-MAP:URI="${entry}"`, '1.aac'), master]) {
      const { error } = await check(await served({ '1.aac': packed(1), 'list.m3u8': list }));
      expect(error.message).toMatch(/only http and https|HTTP 404/);
    }
  }
});

test('a saved playlist says that it leads to the network, unless it is named as audio and not followed', async () => {
  const { url, asked } = await serveFiles(packedFiles(2));
  const list = mediaList(`${url}/0.aac`, `${url}/1.aac`);
  const cwd = folderWith({ 'list.m3u8': list, 'list.aac': list });
  expect((await run(['check', 'list.aac'], { cwd })).stderr).toContain('an HLS playlist');
  expect(asked).toEqual([]);
  const { status, stderr } = await run(['check', 'list.m3u8'], { cwd });
  expect([status, stderr]).toEqual([
    0,
    `aacscope: list.m3u8: The playlist leads to the network: fetching from ${url}\n`,
  ]);
});

test('saved M3U and PLS lists lead to their first entry that answers', async () => {
  const { url } = await serveFiles({ 'a.aac': join(PLAIN) });
  const cwd = folderWith({
    'a.pls': `[playlist]\r\nFile1=${url}/gone\r\nFile2=${url}/a.aac\r\n`,
    'b.m3u': 'gone.aac\nmy%20song.m4a\n',
    'my song.m4a': fixture('lc-mono.m4a'),
    'loop.m3u': 'loop.m3u',
  });
  const remote = await run(['check', 'a.pls', '--json'], { cwd });
  expect(remote.json().frameCount).toBe(PLAIN.length);
  expect(remote.stderr).toContain(`fetching from ${url}`);
  const local = await run(['repair', 'b.m3u'], { cwd });
  expect(local.stderr).toContain('Of its 2 entries, only my%20song.m4a is read.');
  expect(readFileSync(`${cwd}/aac_repair/b.m4a`)).toEqual(fixture('lc-mono.m4a'));
  expect(await run(['check', 'loop.m3u'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('circle'),
  });
});

describe('a live playlist', () => {
  const windowAt = (first, ...more) =>
    liveList(`#EXT-X-MEDIA-SEQUENCE:${first}`, `${first}.aac`, `${first + 1}.aac`, ...more);
  const station = (list) => served({ ...packedFiles(8), 'list.m3u8': list });

  test('is recorded for --duration, with each segment once', async () => {
    const cwd = folderWith();
    const seconds = String(3 * SEGMENT_SECONDS - FRAME_SECONDS / 2);
    const input = await station((before) => windowAt(Math.min(before, 2)));
    const result = await run(['repair', input, '-o', 'show.aac', '--duration', seconds], { cwd });
    expect(result).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(`${cwd}/show.aac`)).toEqual(join(framesIn(0, 1, 2)));
  });

  test('that moves on too far has missing audio', async () => {
    const report = await check(await station((before) => (before ? windowAt(4, '#EXT-X-ENDLIST') : windowAt(0))));
    expect(report.missing).toMatchObject({ frames: 2 * SEGMENT_FRAMES, count: 1 });
  });

  test('whose encoder restarts under the same names, behind a cache, is recorded once', async () => {
    const lists = [windowAt(0), windowAt(1), windowAt(0), windowAt(0, '#EXT-X-ENDLIST')];
    let loads = 0;
    const piece = (number) => () => (loads < lists.length ? packed(number) : packed(number, framesIn(number + 3)));
    const files = { '0.aac': piece(0), '1.aac': piece(1), '2.aac': piece(2), 'list.m3u8': () => lists[loads++] };
    expect(await converted(await served(files))).toEqual(join(framesIn(0, 1, 2, 3, 4)));
  });

  test('that stops growing ends the capture, with what had come', async () => {
    const result = await run(['check', await station(windowAt(0)), '--timeout', '0.2', '--json']);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('stalled') });
    expect(result.json().frameCount).toBe(2 * SEGMENT_FRAMES);
  });

  test.for([
    ['MPEG-TS', []],
    ['MP4', FMP4],
  ])('of %s is followed while it is open, and Ctrl-C gives the report', async ([name, options], context) => {
    needsFfmpeg(context);
    const files = segmentedByFfmpeg('lc-mono.m4a', ...options);
    const list = String(files['list.m3u8']).replace(/#EXT-X-(ENDLIST|PLAYLIST-TYPE).*/g, '');
    const input = await served({ ...files, 'list.m3u8': list });
    const { child, printed, done } = start(['check', input, '--follow']);
    await vi.waitFor(() => expect(printed()).toContain('start'), 10_000);
    child.kill('SIGINT');
    expect(await done).toMatchObject({ status: 0, stdout: expect.stringContaining(`${name} over HLS`) });
  });
});

test('the inspector opens a playlist, and shows a missing segment', async () => {
  const cwd = folderWith({ ...packedFiles(3), 'list.m3u8': mediaList('0.aac', 'gone.aac', '2.aac') });
  const terminal = openTerminal(process.execPath, [COMMAND, 'list.m3u8'], { cwd, columns: 120, rows: 40 });
  await vi.waitFor(() => expect(terminal.text()).toMatch(/lost 0:00/), 10_000);
  terminal.type('n');
  await vi.waitFor(() => expect(terminal.text()).toMatch(/Segment +gone\.aac/), 10_000);
  terminal.type('q');
  expect(await terminal.exited).toBe(0);
});
