// FFmpeg is the oracle: our spectrum, turned into samples, must be what it decodes.
import { execFileSync } from 'node:child_process';
import { beforeEach, describe, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { handMadeFrame, spectraOf } from '../support/spectra.js';
import { fixture, fixturePath, join } from '../support/streams.js';
import { synthesise } from '../support/synthesis.js';

const MIN_SNR = 80;
const CHORD = '0.2*sin(2*PI*220*t)+0.1*sin(2*PI*1320*t)';
const DRUM = '0.5*(random(0)-0.5)*exp(-60*mod(t,0.17))';
const HISS = '0.05*sin(2*PI*9000*t+40*sin(2*PI*131*t))';
const MUSIC = `${CHORD}+${DRUM}+${HISS}|${CHORD}+0.02*sin(2*PI*700*t)+0.7*${DRUM}-0.4*${HISS}`;

beforeEach(needsFfmpeg);

const ffmpeg = (args, input) => execFileSync('ffmpeg', ['-v', 'error', ...args, '-'], { input, maxBuffer: 1 << 28 });

function encoded(signal, rate, options) {
  const source = `aevalsrc='${signal}':s=${rate}:d=0.6`;
  return ffmpeg(['-f', 'lavfi', '-i', source, '-c:a', 'aac', ...options.split(' '), '-f', 'adts']);
}

/** FFmpeg's samples of one channel. */
function decoded(stream, format, channel) {
  const bytes = ffmpeg(['-f', format, '-i', '-', '-af', `pan=mono|c0=c${channel}`, '-f', 'f32le'], stream);
  return new Float32Array(Uint8Array.from(bytes).buffer);
}

const energy = (values) => values.reduce((sum, value) => sum + value * value, 0);
const power = (parts) => parts.reduce((sum, { level }) => sum + 10 ** (level / 10), 0);
const decibels = (ratio) => 10 * Math.log10(ratio);

/** Holds every channel against FFmpeg's, and returns the tools that took part. */
async function toolsMatched(stream, format = 'aac', blockCount = undefined) {
  const spectra = (await spectraOf(stream)).slice(0, blockCount);
  for (const channel of spectra[0].channels.keys()) {
    const ours = synthesise(spectra.map(({ channels }) => channels[channel]));
    const theirs = decoded(stream, format, channel).subarray(0, ours.length);
    expect(decibels(energy(theirs) / energy(ours.map((value, n) => value - theirs[n])))).toBeGreaterThan(MIN_SNR);
  }
  const tools = spectra
    .flatMap(({ channels }) => channels)
    .flatMap(({ coded, bands }) => {
      const used = [
        ...bands.map(({ tool }) => tool),
        coded.tnsFilters.length && 'TNS',
        coded.pulses.length && 'pulses',
      ];
      return used.filter(Boolean).map((tool) => `${coded.info.short ? 'short' : 'long'} ${tool}`);
    });
  return [...new Set(tools)];
}

test('TNS, mid/side and intensity, each in long and in short windows', async () => {
  const tools = await toolsMatched(encoded(MUSIC, 44100, '-aac_pns 0 -b:a 64k'));
  const wanted = ['TNS', 'mid/side', 'intensity'].flatMap((tool) => [`long ${tool}`, `short ${tool}`]);
  expect(tools.sort()).toEqual(wanted.sort());
});

test.each([8000, 16000, 24000, 32000, 48000, 64000, 96000])('the bands of %i Hz', async (rate) => {
  expect(await toolsMatched(encoded(MUSIC, rate, `-aac_pns 0 -b:a ${3 * rate}`))).not.toEqual([]);
});

test("another encoder's blocks of 960 samples", async () => {
  const loas = (await run(['convert', fixturePath('lc-48k-stereo-96.dabp'), '--to', 'loas', '-o', '-'])).bytes;
  expect((await spectraOf(loas))[0].channels[0].lines.length).toBe(960);
  // Later blocks have noise substitution, whose samples each decoder chooses for itself.
  expect(await toolsMatched(loas, 'loas', 20)).toEqual(
    expect.arrayContaining(['long TNS', 'short TNS', 'long mid/side']),
  );
});

describe('low delay', () => {
  /** FFmpeg reads these object types from M4A, and not from LOAS. */
  const asM4a = async (name) => (await run(['convert', fixturePath(name), '--to', 'm4a', '-o', '-'])).bytes;

  test('the blocks of AAC-LD with sine windows, TNS among them', async () => {
    const channels = (await spectraOf(fixture('ld-512-mono.loas'))).map(({ channels }) => channels[0]);
    const [from, to] = [33, 63];
    expect(channels.slice(from - 1, to).filter(({ coded }) => coded.info.windowShape === 1)).toEqual([]);
    expect(channels.slice(from, to).some(({ coded }) => coded.tnsFilters.length > 0)).toBe(true);
    const ours = synthesise(channels.slice(from - 1, to)).subarray(512);
    const theirs = decoded(await asM4a('ld-512-mono.loas'), 'mp4', 0).subarray(512 * from, 512 * to);
    expect(decibels(energy(theirs) / energy(ours.map((value, n) => value - theirs[n])))).toBeGreaterThan(MIN_SNR);
  });

  test('the level of AAC-ELD', async () => {
    const channels = (await spectraOf(fixture('eld-512-stereo.loas'))).map(({ channels }) => channels[0]);
    const samples = decoded(await asM4a('eld-512-stereo.loas'), 'mp4', 0);
    const sinePower = 0.5;
    const theirs = energy(samples) / samples.length / sinePower;
    expect(Math.abs(decibels(power(channels) / channels.length / theirs))).toBeLessThan(0.5);
  });
});

test('pulses, and a pair whose ms_used inverts its intensity', async () => {
  expect(await toolsMatched(join(Array(3).fill(handMadeFrame())))).toEqual(
    expect.arrayContaining(['long pulses', 'long intensity']),
  );
});

test('noise bands have the energy that FFmpeg gives them', async () => {
  const stream = encoded('0.3*(random(0)-0.5)', 44100, '-aac_pns 1 -b:a 32k');
  const channels = (await spectraOf(stream)).map(({ channels }) => channels[0]);
  const bands = channels.flatMap((channel) => channel.bands);
  expect(power(bands.filter(({ tool }) => tool === 'noise')) / power(bands)).toBeGreaterThan(0.25);
  expect(Math.abs(decibels(energy(synthesise(channels)) / energy(decoded(stream, 'aac', 0))))).toBeLessThan(0.1);
});

test.each([
  [1, 0],
  [0.1, -20],
])('a sine of amplitude %d reads %i dBFS, in long and in short windows', async (amplitude, level) => {
  // Two inverted samples now and then make the encoder take short windows. It also turns full scale down by 0.45 dB.
  const sine = `${amplitude}*sin(2*PI*3250*t)`;
  const stream = encoded(`${sine}*if(lt(mod(n,5000),2),-1,1)`, 48000, '-aac_pns 0 -b:a 160k');
  const channels = (await spectraOf(stream)).slice(2, -2).flatMap((spectrum) => spectrum.channels);
  for (const short of [true, false]) {
    const own = channels.filter(({ coded }) => coded.info.short === short);
    expect(Math.abs(decibels(power(own) / own.length) - level)).toBeLessThan(0.75);
  }
  for (const channel of channels) {
    // The MDCT of one block depends on the sine's phase.
    expect(Math.abs(channel.level - level)).toBeLessThan(2);
    const loudest = channel.bands.reduce((a, b) => (b.level > a.level ? b : a));
    expect([loudest.low < 3250, loudest.high > 3250]).toEqual([true, true]);
  }
});
