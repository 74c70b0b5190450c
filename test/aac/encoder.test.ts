import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, convert, decode, encode, readFrames } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { campaign } from '../support/seed.js';
import { noise } from '../support/streams.js';
import { ffmpegChannels, signalToNoise, sine } from '../support/wav.js';

const RATES = [96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350];
const DELAY = 1024;

const hiss = (length, seed, level) => Float32Array.from(noise(length, seed), (byte) => level * (byte / 127.5 - 1));
const bursts = (length, seed) => hiss(length, seed, 0.7).map((value, n) => value * Math.exp(-((n + 1000) % 4700) / 60));
const SOUNDS = {
  silence: (length) => new Float32Array(length),
  tone: (length, seed) => sine(length, 0.003 * seed, 1),
  noise: (length, seed) => hiss(length, seed, 1),
  whisper: (length, seed) => hiss(length, seed, 1e-6),
  bursts,
  square: (length, seed) => sine(length, 0.002 * seed).map(Math.sign),
  'silence, then noise': (length, seed) => hiss(length, seed, 1).fill(0, 0, length >> 1),
};

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

async function decoded(bytes, channel = 0) {
  return Float32Array.from((await all(decode(bytes))).flatMap(({ channels }) => [...channels[channel]])).subarray(
    DELAY,
  );
}

/** The standard gives a decoder 6144 bits for each channel but an LFE, and fills them at the bit rate. */
async function expectBufferKept(bytes, { sampleRate, bitrate, blocks }, channels) {
  const mean = (bitrate * 1024) / sampleRate;
  const size = 6144 * channels - mean;
  let reserve = size;
  for (const { header } of await all(readFrames(bytes))) {
    expect(8 * header.frameLength).toBeLessThanOrEqual(6144 * channels * blocks);
    if (!bitrate) expect(header.bufferFullness).toBe(0x7ff);
    else {
      reserve += blocks * mean - 8 * header.frameLength;
      expect(reserve).toBeGreaterThan(-1e-6);
      expect(reserve).toBeLessThan(size + 1e-6);
      expect(Math.abs(reserve / 32 / channels - header.bufferFullness - 0.5)).toBeLessThan(0.5 + 1e-6);
    }
  }
}

const anyJob = fc.record({
  sounds: fc.array(fc.constantFrom(...Object.keys(SOUNDS)), { minLength: 1, maxLength: 8, size: 'max' }),
  length: fc.integer({ min: 1, max: 14000 }).map((length) => 14001 - length),
  sampleRate: fc.constantFrom(...RATES),
  rate: fc.oneof(
    { weight: 3, arbitrary: fc.record({ sampleBits: fc.constantFrom(0.24, 0.5, 1, 1.5, 2.2, 4, 5.9) }) },
    fc.record({ quality: fc.integer({ min: 1, max: 5 }) }),
  ),
  framing: fc.constantFrom({}, { crc: 'add' }, { crc: 'add', blocks: 4 }, { blocks: 2 }, { to: 'loas' }, { to: 'm4a' }),
});

test(
  'any sound, layout, rate and framing gives a stream that is strictly intact and keeps to the buffer',
  async (context) => {
    needsFfmpeg(context);
    const path = join(folderWith(), 'out');
    const property = fc.asyncProperty(anyJob, async ({ sounds, length, sampleRate, rate, framing }) => {
      const full = sounds.length - (sounds.length > 5 ? 1 : 0);
      const { blocks = 1, to } = framing;
      const bitrate = rate.sampleBits && Math.floor(sampleRate * Math.min(full * rate.sampleBits, 63 / blocks));
      const options = { sampleRate, bitrate, quality: rate.quality, ...framing, blocks };
      const { bytes } = await encode(
        sounds.map((name, at) => SOUNDS[name](length, at + 1)),
        options,
      );
      if (!to) await expectBufferKept(bytes, options, full);
      expect((await check(bytes)).verdict).toBe('intact');
      // FFmpeg reads one block of a frame, and `--strict` warns of that.
      const played = blocks > 1 ? (await convert(bytes, { splitBlocks: true })).bytes : bytes;
      const file = `${path}.${to ?? 'aac'}`;
      writeFileSync(file, played);
      expect(await run(['check', '--strict', file])).toMatchObject({ status: 0 });
      const { channels, messages } = ffmpegChannels(file, sounds.length);
      expect(messages).toBe('');
      expect(channels[0].length).toBeGreaterThanOrEqual(length);
    });
    await fc.assert(property, { numRuns: campaign(10, 250) });
  },
  campaign(60_000, 900_000),
);

test.for([1, 2, 3, 4, 5, 6, 7, 8])('FFmpeg gives each of %i channels back where it went in', async (count, context) => {
  needsFfmpeg(context);
  // The tones are low enough for an LFE.
  const tones = Array.from({ length: count }, (_, at) => sine(9000, (at + 2) / 2200));
  const path = join(folderWith(), 'out.aac');
  writeFileSync(path, (await encode(tones, { sampleRate: RATES[count] })).bytes);
  const { channels } = ffmpegChannels(path, count);
  for (const [at, tone] of tones.entries())
    expect(signalToNoise(tone, channels[at].subarray(DELAY))).toBeGreaterThan(20);
});

test('more bits give less error, up to the limit of the buffer', async () => {
  const sound = sine(20000, 0.01, 0.8).map((value, n) => value + 0.1 * Math.sin(n * n * 2e-5));
  const ratios = [];
  for (const bitrate of [16000, 48000, 280000])
    ratios.push(signalToNoise(sound, await decoded((await encode([sound], { sampleRate: 48000, bitrate })).bytes)));
  expect(ratios).toEqual(ratios.toSorted((a, b) => a - b));
  expect(ratios[2]).toBeGreaterThan(50);
});

test('the error stays out of the silence before an attack', async () => {
  const sound = bursts(14000, 1);
  const samples = await decoded((await encode([sound], { sampleRate: 48000 })).bytes);
  for (const attack of [3700, 8400, 13100])
    expect(Math.max(...samples.subarray(attack - 1500, attack - 256).map(Math.abs))).toBeLessThan(0.001);
});

async function fieldsOf(channels, name) {
  const { bytes } = await encode(channels, { sampleRate: 48000 });
  const valuesIn = (nodes = []) =>
    nodes.flatMap((node) => (node.name === name ? [node.value] : valuesIn(node.children)));
  return (await all(readFrames(bytes, { syntax: true }))).flatMap(({ syntax }) => valuesIn(syntax));
}

test('windows are short only on attacks, are grouped, and lead into each other', async () => {
  const sequences = (await fieldsOf([bursts(14000, 1)], 'window_sequence')).join('');
  expect(sequences).toMatch(/^(0*12+3){3}$/);
  expect(await fieldsOf([bursts(14000, 1)], 'scale_factor_grouping')).not.toContain(0);
  expect((await fieldsOf([sine(14000, 0.02)], 'window_sequence')).slice(3, -4)).toEqual(new Array(8).fill(0));
});

test('two equal channels cost little more than one', async () => {
  const sound = hiss(14000, 1, 0.3);
  const sizeOf = async (channels) => (await encode(channels, { sampleRate: 48000, quality: 3 })).bytes.length;
  expect(await sizeOf([sound, sound])).toBeLessThan(1.3 * (await sizeOf([sound])));
  expect(await sizeOf([sound, hiss(14000, 2, 0.3)])).toBeGreaterThan(1.8 * (await sizeOf([sound])));
});

test('pulses as close as those of a voice get TNS, which a decoder undoes', async () => {
  const voice = Float32Array.from(
    { length: 14000 },
    (_, n) => 0.5 * Math.exp(-(n % 700) / 90) * Math.sin(0.5 * (n % 700) + 0.0004 * n),
  );
  expect(await fieldsOf([voice], 'tns_data_present')).toContain(1);
  expect(signalToNoise(voice, await decoded((await encode([voice], { sampleRate: 48000 })).bytes))).toBeGreaterThan(12);
});

test('NaN becomes silence and overs are clipped, with a warning of each', async () => {
  const [wild, tame] = [sine(3000, 0.01), sine(3000, 0.01)];
  wild.set([Number.NaN, Number.POSITIVE_INFINITY, -7], 100);
  tame.set([0, 1, -1], 100);
  const { bytes, summary } = await encode([wild], { sampleRate: 44100 });
  expect(bytes).toEqual((await encode([tame], { sampleRate: 44100 })).bytes);
  expect(summary.warnings).toEqual([
    expect.stringMatching(/^2 samples.*clipped/),
    expect.stringMatching(/^1 sample was NaN/),
  ]);
});

test.for([
  [sine(9, 0), { sampleRate: 48000 }, /an array with a Float32Array/],
  [[[0, 1]], { sampleRate: 48000 }, /takes a Float32Array, not an Array/],
  [[sine(9, 0), sine(8, 0)], { sampleRate: 48000 }, /same length/],
  [[], { sampleRate: 48000 }, /1 to 8 channels, not 0/],
  [new Array(9).fill(sine(9, 0)), { sampleRate: 48000 }, /1 to 8 channels, not 9/],
  [[sine(0, 0)], { sampleRate: 48000 }, /no samples/],
  [[sine(9, 0)], {}, /sampleRate/],
  [[sine(9, 0)], { sampleRate: 47000 }, /nearest is 48000 Hz\.$/],
])('the library refuses wrong arguments: %#', async ([channels, options, message]) => {
  await expect(encode(channels, options)).rejects.toThrow(message);
});

test('an encoding can be cancelled', async () => {
  const controller = new AbortController();
  const options = { sampleRate: 48000, signal: controller.signal, onProgress: () => controller.abort('stop') };
  await expect(encode([sine(48000, 0.01)], options)).rejects.toBe('stop');
});
