import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { expect, test } from 'vitest';
import { check, convert } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { element, matroska } from '../support/matroska.js';
import { probe, recording, saved } from '../support/mp4-peers.js';
import { bytesOf, fixture, fixturePath, framesOf, id3v2, join, monoMilliseconds } from '../support/streams.js';

const FRAMES = framesOf('lc-mono.aac');
const UNITS = FRAMES.map((frame) => frame.subarray(7));
const SECONDS = (FRAMES.length * 1024) / 22050;
const wrongIn = ({ claims }) => claims.flatMap(({ name, source, holds }) => (holds ? [] : `${name} in ${source}`));

/** Overwrites a field that lies so many bytes behind a box's type. */
function withField(type, at, width, value) {
  const bytes = fixture('lc-mono.m4a');
  bytes.writeUIntBE(value, bytes.lastIndexOf(type) + 4 + at, width);
  return bytes;
}

test.each([
  ['lc-stereo.aac', 'mp4a.40.2', '1190', 'none'],
  ['main.aac', 'mp4a.40.1', '0A10', 'none'],
  ['he-crc.aac', 'mp4a.40.5', '1390', 'implicit'],
])('%s is %s, with the config %s and the signalling %s', async (name, codecString, config, signalling) => {
  expect((await check(fixture(name))).segments).toMatchObject([{ codecString, config, signalling }]);
});

test.each([
  ['2B920800', 'explicit-hierarchical'],
  ['139056E5A0', 'explicit-backward-compatible'],
  ['1390', 'implicit'],
])('HE-AAC under the config %s is %s', async (config, signalling) => {
  const { bytes } = await convert(fixture('he-crc.aac'), { crc: 'strip' });
  const units = framesOf(bytes).map((frame) => frame.subarray(7));
  const { segments } = await check(matroska(units, { config: bytesOf(config) }));
  expect(segments).toMatchObject([{ codecString: 'mp4a.40.5', config, signalling }]);
});

test.each(['lc-mono.m4a', 'lc-mono-fragmented.mp4', 'lc-mono.m2ts'])('all that %s claims holds', async (name) => {
  const report = await check(fixture(name));
  expect(report.claims.map(({ name }) => name)).toContain('clock');
  expect(wrongIn(report)).toEqual([]);
});

test.each([
  ['duration in mdhd', withField('mdhd', 16, 4, 22050 * 60), 60],
  ['duration in mvhd', withField('mvhd', 16, 4, 1500), 1.5],
  ['sampleRate in sample entry', withField('mp4a', 24, 2, 32000), 32000],
  ['channels in sample entry', withField('mp4a', 16, 2, 6), 6],
  ['bitrate in avgBitrate', withField('esds', 26, 4, 9000), 9000],
])('a wrong %s is a warning that gives both values', async (wrong, bytes, declared) => {
  const report = await check(bytes);
  expect(wrongIn(report)).toEqual([wrong]);
  expect(report.claims.find(({ holds }) => !holds).declared).toBe(declared);
  expect(report).toMatchObject({
    verdict: 'intact',
    findings: [{ code: 'wrong-claim', severity: 'warning', message: expect.stringContaining(`given as ${declared}`) }],
  });
  expect(wrongIn(await check((await convert(bytes, { to: 'm4a' })).bytes))).toEqual([]);
});

test('a duration of all ones is no claim, and a length is not judged where only a part is read', async () => {
  const sources = async (...args) => (await check(...args)).claims.map(({ source }) => source);
  const whole = matroska(UNITS);
  expect(await sources(withField('mdhd', 16, 4, 0xffffffff))).not.toContain('mdhd');
  expect(await sources(whole)).toContain('Duration');
  expect(await sources(whole, { duration: 1 })).not.toContain('Duration');
  expect(await sources(whole.subarray(0, whole.length >> 1))).not.toContain('Duration');
});

test('a clock that drifts is wrong, and one that jitters or jumps is not', async () => {
  const wrongWith = async (millisecondsOf) => wrongIn(await check(matroska(UNITS, { millisecondsOf, isLive: true })));
  expect(await wrongWith((frame) => Math.round(1.06 * monoMilliseconds(frame)))).toEqual(['clock in timestamps']);
  expect(await wrongWith((frame) => monoMilliseconds(frame) + (frame % 2) * 12)).toEqual([]);
  expect(await wrongWith((frame) => monoMilliseconds(frame + (frame < 36 ? 0 : 50)))).toEqual([]);
});

test("Matroska's CodecDelay is the priming, to the nearest sample", async () => {
  const delay = Buffer.alloc(4);
  delay.writeUInt32BE(Math.round((1024 / 22050) * 1e9));
  const { timing } = await check(matroska(UNITS, { entry: [element('56aa', delay)] }));
  expect(timing.priming).toBe(1024);
  expect(timing.playedDuration).toBeCloseTo(SECONDS - 1024 / 22050, 5);
});

test('an iTunSMPB comment trims a plain stream, unless it is longer than that', async () => {
  const tagged = (played) =>
    join(id3v2({ COMM: `\0engiTunSMPB\0 00000000 00000840 00000000 ${played.toString(16)}` }), FRAMES);
  expect((await check(tagged(FRAMES.length * 1024 - 2112 - 500))).timing).toMatchObject({
    priming: 2112,
    padding: 500,
  });
  const cut = await check(tagged(22050 * 60 + 7));
  expect(wrongIn(cut)).toEqual(['duration in iTunSMPB']);
  expect(cut.timing.playedDuration).toBeCloseTo(SECONDS - 2112 / 22050, 5);
});

test("FFmpeg's edit list gives the two seconds that were encoded", async (context) => {
  needsFfmpeg(context);
  const { timing, blockCount } = await check(recording());
  expect(timing).toMatchObject({ priming: 1024, padding: blockCount * 1024 - 1024 - 88200, playedDuration: 2 });
});

test.for(['mp4', 'mkv', 'ts', 'flv'])('late sound in %s is as late as ffprobe says', async (extension, context) => {
  needsFfmpeg(context);
  const path = joinPath(folderWith(), `late.${extension}`);
  const picture = ['-f', 'lavfi', '-i', 'testsrc=d=1:s=64x48'];
  const codec = extension === 'flv' ? ['flv', '-bsf:a', 'aac_adtstoasc'] : ['mpeg4', '-bf', '2'];
  const sound = ['-itsoffset', '0.6', '-i', fixturePath('lc-mono.aac'), '-c:a', 'copy'];
  execFileSync('ffmpeg', ['-v', 'error', ...picture, ...sound, '-c:v', ...codec, path]);
  const [video, audio] = ['v', 'a'].map(
    (kind) => probe(path, '-show_streams', '-select_streams', kind).streams[0].start_time,
  );
  const report = await check(readFileSync(path));
  expect(report.timing.videoOffset).toBeCloseTo(audio - video, 2);
  expect(wrongIn(report)).toEqual([]);
});

/** Checks a master playlist over two segments, of 40 frames and of the rest. */
async function checkHls({ variant = 'BANDWIDTH=200000', target = 2, first = (40 * 1024) / 22050 }) {
  const rest = SECONDS - (40 * 1024) / 22050;
  const folder = folderWith({
    'a.aac': join(FRAMES.slice(0, 40)),
    'b.aac': join(FRAMES.slice(40)),
    'list.m3u8': `#EXTM3U\n#EXT-X-TARGETDURATION:${target}\n#EXTINF:${first},\na.aac\n#EXTINF:${rest},\nb.aac\n#EXT-X-ENDLIST\n`,
  });
  writeFileSync(joinPath(folder, 'master.m3u8'), `#EXTM3U\n#EXT-X-STREAM-INF:${variant}\nlist.m3u8\n`);
  return JSON.parse((await run(['check', joinPath(folder, 'master.m3u8'), '--json'])).stdout);
}

test.each([
  [{ variant: 'BANDWIDTH=200000,CODECS="mp4a.40.02"' }, []],
  [{ variant: 'BANDWIDTH=200000,CODECS="mp4a.40.5"' }, ['codecString in CODECS']],
  [{ variant: 'BANDWIDTH=9000' }, ['bitrate in BANDWIDTH']],
  [{ first: 2 }, []],
  [{ first: 1.55 }, ['segmentDuration in EXTINF']],
  [{ target: 1 }, ['targetDuration in EXT-X-TARGETDURATION']],
])('a playlist with %o has these wrong claims: %o', async (stated, wrong) => {
  expect(wrongIn(await checkHls(stated))).toEqual(wrong);
});

test("a playlist's peak is that of its densest segment", async () => {
  const rates = [FRAMES.slice(0, 40), FRAMES.slice(40)].map(
    (some) => (8 * join(some).length * 22050) / (some.length * 1024),
  );
  expect((await checkHls({})).peakBitrate).toBe(Math.round(Math.max(...rates)));
});

test('the text gives the claims in one line', async () => {
  const { stdout } = await run(['check', saved(withField('mp4a', 16, 2, 6), 'six.m4a')]);
  expect(stdout).toMatch(/Claims +wrong: channels · true: duration, sampleRate/);
});
