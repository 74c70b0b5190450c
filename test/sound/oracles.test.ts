// Each tool is held against FFmpeg's floats, or against stored samples of FDK's decoder where FFmpeg 5.1 cannot play it.
import { join as joinPath } from 'node:path';
import { describe, expect, test } from 'vitest';
import { convert } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { decibels, energy, ffmpegSamples, planar, samplesOf, snr } from '../support/samples.js';
import { fixture, fixturePath } from '../support/streams.js';

describe('FFmpeg', () => {
  test.for([
    ['LC', 'mpeg2-crc.aac', 110],
    ['5.1, in the order of WAV', 'surround-metadata-crc.aac', 110],
    ['Main prediction', 'decoding/main-no-noise.aac', 110],
    ['LTP', 'decoding/ltp-no-noise.aac', 110],
    ['coupling of lines', 'decoding/coupling-spectral.aac', 110],
    ['coupling of samples', 'decoding/coupling-independent.aac', 110],
    ['SBR', 'he-crc.aac', 100],
    ['SBR with smoothing', 'decoding/sbr-smoothing.aac', 100],
    ['downsampled SBR', 'decoding/sbr-downsampled.m4a', 100],
    ['PS', 'hev2-crc.aac', 100],
    ['PS in 10 bands, with mixing B', 'decoding/ps-10-bands-mixing-b.aac', 100],
    ['PS in 34 bands', 'decoding/ps-34-bands.aac', 100],
    // FFmpeg 5.1 conjugates only the start of each ramp in the mirrored channels.
    ['PS with phases', 'decoding/ps-phases.aac', 40],
  ])('%s', async ([, name, least], context) => {
    needsFfmpeg(context);
    const { channels } = await samplesOf(fixture(name));
    const theirs = ffmpegSamples(fixturePath(name), channels.length);
    expect(channels[0].length).toBe(theirs[0].length);
    expect(snr(channels, theirs)).toBeGreaterThan(least);
  });

  test('LD, with both window shapes', async (context) => {
    needsFfmpeg(context);
    const stream = fixture('ld-512-mono.loas');
    const folder = folderWith({ 'ld.m4a': (await convert(stream, { to: 'm4a' })).bytes });
    const theirs = ffmpegSamples(joinPath(folder, 'ld.m4a'), 1);
    expect(snr((await samplesOf(stream)).channels, theirs)).toBeGreaterThan(110);
  });

  test('an M4A loses its priming, and also the padding that FFmpeg plays', async (context) => {
    needsFfmpeg(context);
    const { channels, sampleRate } = await samplesOf(fixture('decoding/trimmed.m4a'));
    expect(channels[0].length).toBe(Math.round(0.7 * sampleRate));
    expect(snr(channels, ffmpegSamples(fixturePath('decoding/trimmed.m4a'), channels.length))).toBeGreaterThan(110);
  });

  test('substituted noise has the same energy, and does not repeat', async (context) => {
    needsFfmpeg(context);
    const name = 'decoding/noise-substitution.aac';
    const { channels } = await samplesOf(fixture(name));
    const [ours, theirs] = [channels[0], ffmpegSamples(fixturePath(name), channels.length)[0]];
    expect(Math.abs(decibels(energy(ours) / energy(theirs)))).toBeLessThan(0.2);
    const difference = ours.map((value, n) => value - theirs[n]);
    for (const lag of [1024, 2048]) {
      const product = difference.subarray(lag).reduce((sum, value, n) => sum + value * difference[n], 0);
      expect(Math.abs(product) / energy(difference)).toBeLessThan(0.05);
    }
  });
});

const STORED_FROM = 8192;

test.each([
  'he-32k-mono-24.dabp',
  'hev2-48k-stereo-32.dabp',
  'ld-480-stereo.loas',
  'eld-480-mono.loas',
  'eld-sbr-512-mono.loas',
  'eld-sbr-480-stereo.loas',
])("%s decodes as in FDK's decoder", async (name) => {
  const { channels } = await samplesOf(fixture(name), { duration: 1 });
  const stored = new Int16Array(Uint8Array.from(fixture(`decoding/${name}.pcm`)).buffer);
  const theirs = planar(
    Float32Array.from(stored, (value) => value / 32768),
    channels.length,
  );
  expect(
    snr(
      theirs,
      channels.map((channel) => channel.subarray(STORED_FROM)),
    ),
  ).toBeGreaterThan(50);
});
