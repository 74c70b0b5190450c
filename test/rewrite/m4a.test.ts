import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { m4aHead } from '../../src/containers/mp4/write/m4a-head.js';
import { check, repair } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { decoded, packetsOf, probe, recording, saved } from '../support/mp4-peers.js';
import { bytesOf, fixture, framesOf, id3v2, join } from '../support/streams.js';

const asM4a = async (bytes, options) => Buffer.from((await repair(bytes, { to: 'm4a', ...options })).bytes);
const tagsOf = (bytes) => probe(saved(bytes), '-show_format').format.tags;

test.for(['lc-mono.aac', 'he-crc.aac', 'hev2-crc.aac', 'pce-crc.aac', 'main.aac', 'hev2.loas', 'lc-mono.m2ts'])(
  'FFmpeg decodes the M4A of %s to the same samples',
  async (name, context) => {
    needsFfmpeg(context);
    const { samples } = decoded(fixture(name), name);
    expect(decoded(await asM4a(fixture(name)))).toMatchObject({ samples, messages: '' });
  },
);

test.each(['blocks3.aac', 'lc.adif', 'hev2-48k-stereo-32.dabp'])('%s gets a sample for each block', async (name) => {
  const [before, after] = [await check(fixture(name)), await check(await asM4a(fixture(name)))];
  expect(after).toMatchObject({ format: 'mp4', findings: [], frameCount: before.blockCount });
  expect(after.duration).toBeCloseTo(before.duration, 5);
  expect(after.segments[0].codec).toBe(before.segments[0].codec);
});

test('the index comes first, and the blocks follow it unchanged', async () => {
  const blocks = join(framesOf('lc-stereo.aac').map((frame) => frame.subarray(7)));
  const m4a = await asM4a(fixture('lc-stereo.aac'));
  expect(m4a.indexOf('moov')).toBe(m4a.readUInt32BE(0) + 4);
  expect(m4a.subarray(m4a.indexOf('mdat') + 4).equals(blocks)).toBe(true);
});

test('each configuration of joined recordings keeps its rate', async () => {
  const { bytes, summary } = await repair(join(fixture('lc-stereo.aac'), fixture('lc-mono.aac')), { to: 'm4a' });
  const { segments, findings } = await check(bytes);
  expect(segments).toMatchObject([
    { sampleRate: 48000, channels: 2 },
    { sampleRate: 22050, channels: 1 },
  ]);
  expect(findings.map(({ code }) => code)).toEqual(['config-change']);
  expect(summary.warnings).toEqual([expect.stringContaining('change once')]);
});

test('title, artist and album come from ID3, unless tags are stripped', async (context) => {
  needsFfmpeg(context);
  const text = (words) => join('\x03', Buffer.from(words));
  const tagged = join(id3v2({ TIT2: text('Größe'), TPE1: text('東京'), TALB: text('Live') }), fixture('lc-mono.aac'));
  expect(tagsOf(await asM4a(tagged))).toMatchObject({ title: 'Größe', artist: '東京', album: 'Live' });
  const taggedMp4 = join(id3v2({ TIT2: text('Größe') }), fixture('lc-mono.m4a'));
  expect(tagsOf(await asM4a(taggedMp4))).toMatchObject({ title: 'Größe' });
  expect(tagsOf(await asM4a(tagged, { stripTags: true }))).not.toHaveProperty('title');
});

test('tags and priming come from MP4, and the priming goes with the first frame', async (context) => {
  needsFfmpeg(context);
  const input = recording('-metadata', 'title=Größe', '-metadata', 'artist=A', '-metadata', 'album=B');
  const convert = async (...args) => (await run(['convert', saved(input), '--to', 'm4a', '-o', '-', ...args])).bytes;
  expect(tagsOf(await convert())).toMatchObject({ title: 'Größe', artist: 'A', album: 'B' });
  expect([input, await convert(), await convert('--frames', '5-20')].map((bytes) => packetsOf(bytes)[0].pts)).toEqual([
    -1024, -1024, 0,
  ]);
});

test("the priming also comes from Apple's gapless tag", async (context) => {
  needsFfmpeg(context);
  const box = (type, ...body) => {
    const whole = join('\0\0\0\0', type, ...body);
    whole.writeUInt32BE(whole.length);
    return whole;
  };
  const plain = recording('-vn', '-use_editlist', '0');
  const moov = plain.lastIndexOf('moov') - 4;
  const value = box('data', '\0\0\0\x01\0\0\0\0 00000000 00000840 00000000 0000000000015000');
  const tag = box('----', box('mean', '\0\0\0\0com.apple.iTunes'), box('name', '\0\0\0\0iTunSMPB'), value);
  const udta = box('udta', box('meta', '\0\0\0\0', box('ilst', tag)));
  const input = join(
    plain.subarray(0, moov),
    box('moov', plain.subarray(moov + 8, plain.lastIndexOf('udta') - 4), udta),
  );
  expect(packetsOf((await run(['convert', saved(input), '--to', 'm4a', '-o', '-'])).bytes)[0].pts).toBe(-0x840);
});

test('sizes, offsets and times get 64 bits where they need them', (context) => {
  needsFfmpeg(context);
  const [count, size] = [4_300_000, 1024];
  const descriptions = [
    { audioSpecificConfig: bytesOf('1210'), sampleRate: 44100, channels: 2, seconds: 1024 / 44100 },
  ];
  const sizes = new Uint32Array(count).fill(size);
  const head = Buffer.concat(m4aHead({ descriptions, runs: [{ description: 0, count }], sizes }, {}));
  expect(head.subarray(-16, -8).toString('latin1')).toBe('\0\0\0\x01mdat');
  expect(head.readBigUInt64BE(head.length - 8)).toBe(BigInt(16 + count * size));
  // The audio is a hole in the file, which takes no room.
  const path = saved(head);
  truncateSync(path, head.length + count * size);
  const late = ['-v', 'quiet', '-read_intervals', '99000%+#1'];
  const { packets, streams } = probe(path, ...late, '-show_packets', '-show_streams');
  expect(streams[0].duration_ts).toBe(count * 1024);
  expect(Number(packets[0].pos)).toBe(head.length + (packets[0].pts / 1024) * size);
  expect(Number(packets[0].pos)).toBeGreaterThan(2 ** 32);
}, 60_000);

test('a recording with no index becomes M4A unless the name says otherwise, and other damage a plain stream', async (context) => {
  needsFfmpeg(context);
  const whole = recording();
  const { offset, length } = packetsOf(whole)[30];
  const cut = whole.subarray(0, whole.lastIndexOf('moov') - 4);
  const cwd = folderWith({ 'cut.mp4': cut, 'bad.mp4': Buffer.from(whole).fill(0xff, offset, offset + length) });
  expect((await run(['repair', 'cut.mp4', 'bad.mp4'], { cwd })).status).toBe(0);
  expect(readdirSync(`${cwd}/aac_repair`).sort()).toEqual(['bad.aac', 'cut.m4a']);
  expect(packetsOf(readFileSync(`${cwd}/aac_repair/cut.m4a`))).toHaveLength(packetsOf(whole).length);
  const formatOf = async (input, name) => {
    await run(['repair', input, '-o', name], { cwd });
    return probe(`${cwd}/${name}`, '-show_format').format.format_name;
  };
  expect([await formatOf('cut.mp4', 'a.aac'), await formatOf('bad.mp4', 'b.m4a')]).toEqual([
    'aac',
    expect.stringContaining('m4a'),
  ]);
}, 60_000);

test.each([
  ['repair', 'b.mp3', 'ffmpeg -i b.aac b.mp3'],
  ['repair', 'b.mka', 'ffmpeg -i b.aac -c:a copy b.mka'],
  ['convert', 'b.ts', 'ffmpeg -i out.aac -c:a copy b.ts'],
])('%s to %s gives the FFmpeg command', async (command, output, advice) => {
  const cwd = folderWith({ 'a.aac': fixture('lc-mono.aac') });
  expect((await run([command, 'a.aac', '-o', output], { cwd })).stderr).toContain(advice);
});
