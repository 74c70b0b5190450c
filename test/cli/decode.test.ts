import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { expect, test } from 'vitest';
import { wavHeader } from '../../src/sound/wav.js';
import { folderWith, run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { ffmpegSamples, samplesOf, snr } from '../support/samples.js';
import { fixture, fixturePath, join } from '../support/streams.js';

import { STEREO_FROM_MONO, USAC_UNITS, usacLoas } from '../support/usac.js';

const JOINED = join(fixture('lc-mono.aac'), fixture('he-crc.aac'));

function probe(path) {
  const args = ['-v', 'error', '-show_streams', '-of', 'json', path];
  return JSON.parse(execFileSync('ffprobe', args, { encoding: 'utf8' })).streams[0];
}

test.for([
  ['s16', 'he-mono-crc.aac', { codec_name: 'pcm_s16le', channels: 1 }, 70],
  ['s24', 'surround-metadata-crc.aac', { codec_name: 'pcm_s24le', channel_layout: '5.1' }, 110],
  ['f32', 'mpeg2-crc.aac', { codec_name: 'pcm_f32le' }, 200],
])("FFmpeg reads the library's samples from a file of %s", async ([sampleFormat, name, facts, least], context) => {
  needsFfmpeg(context);
  const path = joinPath(folderWith(), 'out.wav');
  expect((await run(['decode', fixturePath(name), '-o', path, '--sample-format', sampleFormat])).status).toBe(0);
  const { channels, sampleRate } = await samplesOf(fixture(name));
  expect(probe(path)).toMatchObject({ ...facts, sample_rate: String(sampleRate), duration_ts: channels[0].length });
  expect(snr(channels, ffmpegSamples(path, channels.length))).toBeGreaterThan(least);
  expect(readFileSync(path).readUInt32LE(4)).toBe(readFileSync(path).length - 8);
});

test('past 4 GiB the header is that of RF64, and as long as before', (context) => {
  needsFfmpeg(context);
  const format = { sampleRate: 48000, speakers: ['front-left', 'front-right'], mask: 3 };
  const header = Buffer.from(wavHeader(format, 's16', 6e9));
  expect([header.latin1Slice(0, 4), header.length]).toEqual(['RF64', wavHeader(format, 's16', 0).length]);
  expect([20, 28, 36].map((at) => Number(header.readBigUInt64LE(at)))).toEqual([6e9 + header.length - 8, 6e9, 1.5e9]);
  const path = joinPath(folderWith({ 'long.wav': join(header, Buffer.alloc(4096)) }), 'long.wav');
  expect(probe(path)).toMatchObject({ codec_name: 'pcm_s16le', channels: 2 });
});

test('a pipe gets the samples of the file, and the loss goes to standard error', async () => {
  const [cwd, input] = [folderWith(), fixture('tour.aac')];
  const piped = await run(['decode', '-', '-o', '-', '--time', '3-4'], { input });
  const written = await run(['decode', fixturePath('tour.aac'), '-o', 'out.wav', '--time', '3-4'], { cwd });
  const data = (bytes) => bytes.subarray(bytes.indexOf('data') + 8);
  expect(data(piped.bytes).length).toBe(4 * 44100);
  expect(data(piped.bytes).equals(data(readFileSync(joinPath(cwd, 'out.wav'))))).toBe(true);
  expect([piped.status, written.status]).toEqual([0, 0]);
  for (const text of [piped.stderr, written.stdout]) expect(text).toMatch(/0\.14 s lost at 0:03\.25/);
});

test('a change of format starts another file, and ends a pipe', async () => {
  const cwd = folderWith({ 'in.aac': JOINED });
  const { outputs } = (await run(['decode', 'in.aac', '-o', 'out.wav', '--json'], { cwd })).json();
  expect(outputs).toMatchObject([
    { output: 'out.wav', sampleRate: 22050, speakers: ['front-center'], sampleCount: 66 * 1024 },
    { output: 'out-2.wav', sampleRate: 44100, speakers: ['front-left', 'front-right'], sampleCount: 46 * 2048 },
  ]);
  const piped = await run(['decode', 'in.aac', '-o', '-'], { cwd });
  expect([piped.status, piped.bytes.length]).toEqual([2, 44 + 2 * 66 * 1024]);
  expect(piped.stderr).toMatch(/change at 0:03\.065/);
});

test.each([
  ['a later part that exists', ['in.aac', '-o', 'taken.wav'], /taken-2\.wav already exists/],
  ['a range past the end', ['in.aac', '-o', 'out.wav', '--time', '1:00-'], /No audio lies in that range/],
  ['xHE-AAC', ['xhe.loas', '-o', 'out.wav'], /xHE-AAC/],
  ['another type of file', ['in.aac', '-o', 'out.mp3'], /writes WAV, not \.mp3/],
])('%s is refused, and leaves no file', async (_, args, message) => {
  const cwd = folderWith({
    'in.aac': JOINED,
    'taken-2.wav': 'mine',
    'xhe.loas': usacLoas(STEREO_FROM_MONO, USAC_UNITS),
  });
  expect(await run(['decode', ...args], { cwd })).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(cwd).sort()).toEqual(['in.aac', 'taken-2.wav', 'xhe.loas']);
});

test.each(['index.js', 'cli/main.js'])('dist/%s loads the decoder only when it is needed', (entry) => {
  const loaded = new Set([new URL(`../../dist/${entry}`, import.meta.url).href]);
  const textOf = (url) => readFileSync(new URL(url), 'utf8');
  for (const url of loaded)
    for (const [, path] of textOf(url).matchAll(/(?:from|import) ?"(\.[^"]+)"/g)) loaded.add(new URL(path, url).href);
  expect(loaded.size).toBeGreaterThan(1);
  expect([...loaded].filter((url) => textOf(url).includes('There is no FFT'))).toEqual([]);
});
