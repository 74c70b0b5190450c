import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { m4aHead } from '../../src/containers/mp4/write/m4a-head.js';
import { check, convert, repair } from '../../src/index.js';
import { id3v2Labels } from '../../src/wrappers/tags/id3v2-labels.js';
import { writeId3v2 } from '../../src/wrappers/tags/id3v2-writer.js';
import { folderWith, run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { element, matroska } from '../support/matroska.js';
import { packetsOf, probe, saved } from '../support/mp4-peers.js';
import { caf } from '../support/recorders.js';
import { campaign } from '../support/seed.js';
import { fixture, fixturePath, framesOf, id3v2, join, MONO_CONFIG } from '../support/streams.js';

const TAGS = { title: 'Größe 日本', artist: 'A', album: 'B', album_artist: 'C', genre: 'Podcast', track: '6/12' };
const CHAPTERS = [
  [0, 'Opening'],
  [1, 'Zwölf'],
  [2.5, 'Close'],
];
const UNITS = framesOf('lc-mono.aac').map((frame) => frame.subarray(7));
const BLOCK = 1024 / 22050;

const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args]);
const converted = async (bytes, options) => Buffer.from((await convert(bytes, { to: 'm4a', ...options })).bytes);

/** FFmpeg writes a file with the tags, the chapters and a cover. */
function show(extension, chapters = CHAPTERS) {
  const lines = [
    ...Object.entries(TAGS).map((pair) => pair.join('=')),
    ...chapters.map(
      ([start, title], at) =>
        `[CHAPTER]\nTIMEBASE=1/1000\nSTART=${1000 * start}\nEND=${1000 * (chapters[at + 1]?.[0] ?? 3)}\ntitle=${title}`,
    ),
  ];
  const folder = folderWith({ 'tags.txt': `;FFMETADATA1\n${lines.join('\n')}\n` });
  const [tags, cover, path] = ['tags.txt', 'cover.png', `show.${extension}`].map((name) => joinPath(folder, name));
  ffmpeg('-f', 'lavfi', '-i', 'testsrc=s=34x16', '-frames:v', '1', cover);
  const withCover = {
    m4a: ['-i', cover, '-map', '0', '-map', '2', '-disposition:v', 'attached_pic'],
    mka: ['-attach', cover, '-metadata:s:t', 'mimetype=image/png'],
  };
  ffmpeg(
    '-i',
    fixturePath('lc-mono.m4a'),
    '-i',
    tags,
    ...withCover[extension],
    '-map_metadata',
    '1',
    '-c',
    'copy',
    path,
  );
  return readFileSync(path);
}

function seenByFfprobe(bytes, name) {
  const { format, streams, chapters } = probe(saved(bytes, name), '-show_format', '-show_streams', '-show_chapters');
  return {
    tags: format.tags,
    cover: streams.find(({ disposition }) => disposition.attached_pic)?.width,
    chapters: chapters.map(({ start_time, tags }) => [Number(Number(start_time).toFixed(2)), tags.title]),
  };
}

/** An M4A file of the fixture's blocks, with this metadata. */
function m4aWith(metadata) {
  const description = { audioSpecificConfig: MONO_CONFIG, sampleRate: 22050, channels: 1, seconds: BLOCK };
  const sizes = Uint32Array.from(UNITS, ({ length }) => length);
  return join(
    m4aHead({ descriptions: [description], runs: [{ description: 0, count: UNITS.length }], sizes }, metadata),
    UNITS,
  );
}

test.for(['m4a', 'mka'])('tags, cover and chapters go from %s to M4A, to ID3 and back', async (extension, context) => {
  needsFfmpeg(context);
  const [input, whole] = [show(extension), { tags: TAGS, cover: 34, chapters: CHAPTERS }];
  const [m4a, adts] = [await convert(input, { to: 'm4a' }), await convert(input, { keepTags: true })];
  expect(seenByFfprobe(m4a.bytes)).toMatchObject(whole);
  expect(seenByFfprobe(adts.bytes, 'show.aac')).toMatchObject(whole);
  expect(seenByFfprobe(await converted(adts.bytes))).toMatchObject(whole);
  expect([m4a.summary.warnings, (await check(m4a.bytes)).findings]).toEqual([[], []]);
});

test('a cut moves the chapters, and a first chapter may start late', async (context) => {
  needsFfmpeg(context);
  const cut = await converted(show('m4a'), { frames: { from: 30 } });
  expect(seenByFfprobe(cut).chapters).toEqual([
    [0, 'Zwölf'],
    [Number((2.5 - 30 * BLOCK).toFixed(2)), 'Close'],
  ]);
  const late = await converted(await converted(show('mka', CHAPTERS.slice(1))));
  expect(seenByFfprobe(late).chapters).toEqual(CHAPTERS.slice(1));
});

const chapter = (...more) => element('b6', element('91', '\0'), ...more);
const editions = (...lists) => element('1043a770', ...lists.map((atoms) => element('45b9', atoms)));
const simpleTag = (name, ...more) => element('67c8', element('45a3', name), element('4487', 'text'), ...more);
const tagsOf = (uid, tags) => element('1254c367', element('7373', element('63c0', element('63c5', uid)), tags));

test.for([
  ['the nested chapters', editions(chapter(chapter()))],
  ['the hidden chapters', editions(chapter(element('98', '\x01')))],
  ['the chapters of later editions', editions(chapter(), chapter())],
  ['the chapters after the first 4096', editions(Array(4097).fill(chapter()))],
  ['the tags after the first 4096', tagsOf('\0', Array(4097).fill(simpleTag('MOOD')))],
  ['the nested tags', tagsOf('\0', simpleTag('ARTIST', simpleTag('URL')))],
  ['the tags of a single track, chapter or attachment', tagsOf('\x07', simpleTag('ARTIST'))],
  ['nothing for statistics', tagsOf('\x07', [simpleTag('BPS'), simpleTag('_STATISTICS_TAGS')])],
  ['nothing for another track', tagsOf('\x08', simpleTag('ARTIST'))],
])('a rewrite of Matroska names %s', async ([lack, labels]) => {
  const input = join(matroska(UNITS, { isLive: true, entry: element('73c5', '\x07') }), labels);
  const { summary } = await convert(input, { to: 'm4a' });
  expect(summary.warnings).toEqual(lack.startsWith('nothing') ? [] : [`The output lacks ${lack}.`]);
});

test("a rewrite names an MP4 file's chapters that are too many", async () => {
  const chapters = Array.from({ length: 4097 }, (_, at) => ({ start: at / 2000, title: '' }));
  const { summary } = await convert(m4aWith({ chapters }), { to: 'm4a' });
  expect(summary.warnings).toEqual(['The output lacks the chapters after the first 4096.']);
});

test("a rewrite names a CAF file's tags that are too long", async () => {
  const warningsFor = async (length) =>
    (await convert(caf(UNITS, { title: 'a'.repeat(length) }), { to: 'm4a' })).summary.warnings;
  expect(await warningsFor(100)).toEqual([]);
  expect(await warningsFor(70_000)).toEqual(['The output lacks the tags after the first 64 KiB.']);
});

test('ADTS stays bare, and the warning says what would keep the rest', async (context) => {
  needsFfmpeg(context);
  const { bytes, summary } = await convert(show('m4a'));
  expect(Buffer.from(bytes).equals(Buffer.from((await convert(fixture('lc-mono.m4a'))).bytes))).toBe(true);
  expect(summary.warnings).toEqual([expect.stringMatching(/the tags, the cover and the chapters.*--keep-tags.*\.m4a/)]);
  expect((await convert(show('m4a'), { to: 'loas' })).summary.warnings[0]).not.toContain('--keep-tags');
  expect((await convert(m4aWith({ tags: [{ name: 'encoder', text: 'Some' }] }))).summary.warnings).toEqual([]);
});

test('two halves of a tone join without a click after a conversion', async (context) => {
  needsFfmpeg(context);
  const [rate, half] = [48000, 30_000];
  const tone = (at) => 0.5 * Math.sin((2 * Math.PI * 441 * at) / rate);
  const played = [];
  for (const start of [0, half]) {
    const samples = Float32Array.from({ length: half }, (_, at) => tone(start + at));
    const [raw, path] = [saved(Buffer.from(samples.buffer), 'half.f32'), joinPath(folderWith(), 'half.m4a')];
    ffmpeg('-f', 'f32le', '-ar', String(rate), '-i', raw, '-b:a', '256k', path);
    const output = saved(await converted(readFileSync(path)));
    // FFmpeg skips the priming, and shows the end only as the duration.
    const length = probe(output, '-show_streams').streams[0].duration_ts;
    played.push(
      ...new Float32Array(new Uint8Array(ffmpeg('-i', output, '-f', 'f32le', '-')).buffer).subarray(0, length),
    );
  }
  expect(played).toHaveLength(2 * half);
  const errors = played.slice(half - 2048, half + 2048).map((sample, at) => Math.abs(sample - tone(half - 2048 + at)));
  expect(Math.max(...errors)).toBeLessThan(0.05);
});

test('a cut keeps only the trims of the ends that it keeps', async () => {
  const input = m4aWith({ priming: 2112 / 22050, playedSeconds: (UNITS.length * 1024 - 2112 - 333) / 22050 });
  const trims = async (frames) => {
    const { priming = 0, padding = 0 } = (await check(await converted(input, { frames }))).timing;
    return [priming, padding];
  };
  expect(await trims(undefined)).toEqual([2112, 333]);
  expect(await trims({ from: 1 })).toEqual([1088, 333]);
  expect(await trims({ from: 10 })).toEqual([0, 333]);
  expect(await trims({ to: 10 })).toEqual([2112, 0]);
  expect((await converted(input)).includes(' 00000000 00000840 0000014D ')).toBe(true);
});

test('a repair keeps both trims around a frame that it drops, and check advises the one that gives an M4A', async (context) => {
  needsFfmpeg(context);
  const input = m4aWith({ priming: 1024 / 22050, playedSeconds: (UNITS.length * 1024 - 1024 - 333) / 22050 });
  const { offset, length } = packetsOf(input)[20];
  input.fill(0xff, offset, offset + length);
  expect((await check(input, { name: 'a.m4a' })).findings[0].advice).toMatch(/repair a\.m4a --to m4a$/);
  for (const conceal of [false, true]) {
    const { timing, frameCount } = await check((await repair(input, { to: 'm4a', conceal })).bytes);
    expect([timing.priming, timing.padding, frameCount]).toEqual([1024, 333, UNITS.length - Number(!conceal)]);
  }
  const { stdout } = await run(['repair', saved(input, 'a.m4a'), '--dry-run']);
  expect(stdout).toMatch(/Not all was kept\s+The output lacks the gapless trims.*a\.m4a --to m4a/s);
});

test('a pause and several edits are kept', async () => {
  const edits = [
    { start: undefined, seconds: 0.5 },
    { start: 2, seconds: 1 },
    { start: 0.2, seconds: 0.4 },
  ];
  const input = m4aWith({ edits });
  const listOf = (bytes) => bytes.subarray(bytes.indexOf('elst'), bytes.indexOf('mdia') - 4);
  expect(listOf(await converted(input))).toEqual(listOf(input));
  expect((await check(input)).timing.playedDuration).toBe(1.4);
  expect((await convert(input)).summary.warnings).toEqual([expect.stringContaining('lacks the edits')]);
});

test("the first file's end does not hide a file that was joined on", async () => {
  const [first, short] = [
    m4aWith({ playedSeconds: 3 }),
    await converted(fixture('lc-mono.aac'), { frames: { to: 9 } }),
  ];
  const { timing, duration } = await check(await converted(join(first, short)));
  expect([timing.playedDuration, duration]).toEqual(Array(2).fill(expect.closeTo((UNITS.length + 10) * BLOCK, 5)));
});

test('an item that is too large or claims 4 GB is passed over, and named', async () => {
  const title = { name: 'title', text: 'Kept' };
  const picture = Buffer.alloc(33 * 1024 * 1024, '\x89PNG', 'latin1');
  const large = await convert(m4aWith({ tags: [{ name: 'cover', pictures: [picture] }, title] }), { to: 'm4a' });
  expect(large.summary.warnings).toEqual([expect.stringContaining('lacks the cover')]);
  expect(Buffer.from(large.bytes).includes('Kept')).toBe(true);

  const claiming = m4aWith({ tags: [title, { name: 'lyrics', text: 'La' }] });
  claiming.writeUInt32BE(0xfffffff0, claiming.indexOf('\xa9lyr', 0, 'latin1') - 4);
  expect((await convert(claiming, { to: 'm4a' })).summary.warnings).toEqual([expect.stringContaining('"lyrics"')]);
});

test('UTF-16, free names and numbered genres come from ID3, and a frame that M4A cannot hold is named', async (context) => {
  needsFfmpeg(context);
  const wide = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const tag = id3v2({
    COMM: join('\x01eng', wide('\0'), wide('Ā note')),
    TXXX: '\0MOOD\0calm',
    TCON: '\0(17)',
    GEOB: '\0text/plain\0\0\0x',
  });
  const { bytes, summary } = await convert(join(tag, fixture('lc-mono.aac')), { to: 'm4a' });
  expect(seenByFfprobe(bytes).tags).toMatchObject({ comment: 'Ā note', MOOD: 'calm', genre: 'Rock' });
  expect(summary.warnings).toEqual(['The output lacks the tag "GEOB".']);
});

const LABELS = {
  tags: [
    { name: 'title', text: 'A' },
    { name: 'track', text: '1/2' },
    { name: 'MOOD', text: 'calm' },
    { name: 'cover', pictures: [join('\x89PNG and so on')] },
  ],
  chapters: CHAPTERS.map(([start, title]) => ({ start, title })),
};
const changesWithin = (from, to) =>
  fc.array(fc.tuple(fc.integer({ min: from, max: to - 1 }), fc.constantFrom(0, 1, 2, 0x7f, 0x80, 0xff)), {
    maxLength: 6,
  });
function changed(bytes, changes) {
  const copy = Buffer.from(bytes);
  for (const [at, value] of changes) copy[at] = value;
  return copy;
}

test('no damage to an ID3v2 tag makes its reader fail', () => {
  const tag = writeId3v2(LABELS);
  fc.assert(
    fc.property(changesWithin(3, tag.length), (changes) => {
      for (const { start } of id3v2Labels(changed(tag, changes)).chapters) expect(start).toBeGreaterThanOrEqual(0);
    }),
    campaign(500, 50_000),
  );
});

test('no damage to edits, chapters or tags costs a frame of the M4A that is written', async () => {
  const input = m4aWith({ ...LABELS, priming: 0.1, playedSeconds: 2.9 });
  const places = [
    [input.indexOf('elst') + 4, input.indexOf('edts') + 32],
    [input.lastIndexOf('stsd'), input.indexOf('mdat') - 4],
  ];
  await fc.assert(
    fc.asyncProperty(fc.oneof(...places.map(([from, to]) => changesWithin(from, to))), async (changes) => {
      const { frameCount, verdict, timing } = await check(await converted(changed(input, changes)));
      expect([frameCount, verdict, timing.playedDuration > 0]).toEqual([UNITS.length, 'intact', true]);
    }),
    campaign(60, 5000),
  );
});
