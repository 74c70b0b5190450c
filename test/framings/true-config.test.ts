import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { codesOf } from '../support/items.js';
import '../support/seed.js';
import { inferConfig } from '../../src/aac/config/infer-config.js';
import { readPackets } from '../../src/framings/raw/packets.js';
import { check, readFrames, repair } from '../../src/index.js';
import { ByteWindow } from '../../src/items/byte-window.js';
import { Sequence } from '../../src/items/sequence.js';
import { bytesOf, fixture, fixturePath, framesOf, join, noise, withBits } from '../support/streams.js';

const blocksOf = (name) => framesOf(name).map((frame) => frame.subarray(frame[1] & 1 ? 7 : 9));
const MONO = blocksOf('lc-mono.aac');
const STEREO = blocksOf('lc-stereo.aac');
/** These are the configs of the two fixtures: LC at 22050 Hz in mono, and LC at 48000 Hz in stereo. */
const MONO_CONFIG = bytesOf('1388');
const STEREO_CONFIG = bytesOf('1190');

/** Reads a track whose clips are each a list of units and the rate at which the container's clock counts them. */
function readTrack(config, clips, mode = {}) {
  const [input, frames] = [new ByteWindow(), []];
  let time = 0;
  for (const [units, rate] of clips) {
    for (const unit of units) {
      const timestamp = rate && Math.round(1000 * time) / 1000;
      input.startPacket({ kind: 'unit', length: unit.length, config, timestamp });
      input.write(unit);
      time += 1024 / rate;
    }
  }
  input.closed = true;
  Array.from(readPackets(input, new Sequence((item) => frames.push(item)), mode));
  return frames;
}

/** Sums frames up as runs of a count, a rate and the codes of their problems. */
function runsOf(frames) {
  const runs = [];
  for (const { config, problems } of frames) {
    const key = [config.sampleRate, ...problems.map(({ code }) => code)].join(' ');
    if (runs.at(-1)?.[1] === key) runs.at(-1)[0]++;
    else runs.push([1, key]);
  }
  return runs;
}

describe('inferring a config', () => {
  test.each([
    ['lc-mono.aac', { objectType: 2, channelConfiguration: 1 }],
    ['he-crc.aac', { channelConfiguration: 2, sbr: true }],
    ['hev2-crc.aac', { channelConfiguration: 1, sbr: true, ps: true }],
    ['surround-metadata-crc.aac', { channelConfiguration: 6 }],
    ['main.aac', { objectType: 1 }],
  ])('the blocks of %s give what its headers say', async (name, expected) => {
    const [{ coreSampleRate }] = (await check(fixture(name))).segments;
    const { config, sampleRates } = inferConfig(blocksOf(name), { likelyRates: [coreSampleRate] });
    expect(config).toMatchObject({ ...expected, sampleRate: coreSampleRate });
    expect(sampleRates).toContain(coreSampleRate);
  });

  test('only the user or a clock makes the rate more than a guess', () => {
    expect(inferConfig(MONO, { likelyRates: [48000, 24000] })).toMatchObject({
      config: { sampleRate: 24000, rateGuess: { others: [22050] } },
      sampleRates: [24000, 22050],
    });
    for (const hints of [{ sampleRate: 24000 }, { blockSeconds: 1024 / 24000 }]) {
      const { sampleRate, rateGuess } = inferConfig(MONO, hints).config;
      expect([sampleRate, rateGuess]).toEqual([24000, undefined]);
    }
  });

  test('noise has no config', () => {
    const units = fc.array(fc.uint8Array({ minLength: 24, maxLength: 400 }), { minLength: 4, maxLength: 24 });
    fc.assert(fc.property(units, (sample) => inferConfig(sample) === undefined));
  });
});

describe("a track's config", () => {
  test.each([
    ['absent', {}],
    ['cut', { audioSpecificConfig: bytesOf('2b9208') }],
    ['of another class of rates', { audioSpecificConfig: bytesOf('1208') }],
    ['of a low-delay codec', { audioSpecificConfig: bytesOf('b988') }],
    ['of the next rate, against the listed one', { audioSpecificConfig: bytesOf('1308'), sampleRate: 22050 }],
  ])('one that is %s gives way to payload and clock', (_, config) => {
    expect(runsOf(readTrack(config, [[MONO, 22050]]))).toEqual([[66, '22050 wrong-config']]);
  });

  test('a clock that is wrong throughout does not overrule it alone', () => {
    const config = { audioSpecificConfig: MONO_CONFIG, sampleRate: 22050 };
    expect(runsOf(readTrack(config, [[MONO, 24000]]))).toEqual([[66, '22050']]);
  });

  test('each clip gets its own, also where only the clock shows the change', () => {
    const clips = [
      [STEREO, 48000],
      [MONO, 22050],
      [STEREO, 48000],
      [STEREO, 44100],
    ];
    expect(runsOf(readTrack({ audioSpecificConfig: STEREO_CONFIG, sampleRate: 48000 }, clips))).toEqual([
      [142, '48000'],
      [66, '22050 wrong-config'],
      [142, '48000'],
      [142, '44100 wrong-config'],
    ]);
  });

  test('silence at the start goes with the audio after it, and a short clip is found', () => {
    const units = [bytesOf('01182007'), ...MONO.slice(0, 20), ...STEREO.slice(0, 8), ...MONO.slice(0, 20)];
    expect(runsOf(readTrack({ audioSpecificConfig: bytesOf('1188') }, [[units]]))).toEqual([
      [21, '22050 wrong-config'],
      [8, '48000 wrong-config'],
      [20, '22050 wrong-config'],
    ]);
  });

  test('damage, however much, is never taken for a wrong one', () => {
    fc.assert(
      fc.property(fc.nat(65), fc.nat(65), (from, length) => {
        const units = MONO.map((unit, at) => (at >= from && at <= from + length ? noise(unit.length, at) : unit));
        const frames = readTrack({ audioSpecificConfig: MONO_CONFIG }, [[units, 22050]]);
        expect(runsOf(frames).filter(([, key]) => key !== '22050' && key !== '22050 damaged-frame')).toEqual([]);
      }),
    );
  });

  test('a stated rate that the payload rules out is refused with those that fit', () => {
    expect(() => readTrack({}, [[MONO]], { sampleRate: 48000 })).toThrow('24000 or 22050');
  });

  test('ADTS in the samples is read by its own headers, also with several frames in one', () => {
    const frames = framesOf('lc-mono.aac');
    const units = [join(frames.slice(0, 3)), ...frames.slice(3)];
    expect(runsOf(readTrack({ audioSpecificConfig: STEREO_CONFIG }, [[units]]))).toEqual([[66, '22050 double-header']]);
  });

  test('a sample entry without esds is repaired to the stream that was put in', async () => {
    const bytes = join(fixture('lc-mono.m4a').toString('latin1').replace('esds', 'free'));
    expect(codesOf(await check(bytes))).toEqual(['wrong-config']);
    const cwd = folderWith({ 'a.m4a': bytes });
    expect((await run(['repair', 'a.m4a', '-o', 'a.aac'], { cwd })).status).toBe(0);
    expect(readFileSync(`${cwd}/a.aac`)).toEqual(fixture('lc-mono.aac'));
  });

  test('clips that FFmpeg joined under one config come back with their own', async (context) => {
    needsFfmpeg(context);
    const cwd = folderWith();
    const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args], { cwd });
    ffmpeg('-i', fixturePath('lc-stereo.aac'), '-c', 'copy', 'a.m4a');
    ffmpeg('-i', fixturePath('lc-mono.aac'), '-c', 'copy', 'b.m4a');
    writeFileSync(`${cwd}/list`, 'file a.m4a\nfile b.m4a\n');
    ffmpeg('-f', 'concat', '-i', 'list', '-c', 'copy', 'both.m4a');
    expect((await run(['repair', 'both.m4a', '-o', 'both.aac', '--sample-rate', '22050'], { cwd })).status).toBe(0);
    expect(readFileSync(`${cwd}/both.aac`)).toEqual(join(fixture('lc-stereo.aac'), fixture('lc-mono.aac')));
  });
});

describe('a stated config', () => {
  test('one that agrees with the input changes nothing', async () => {
    for (const name of ['lc-mono.aac', 'lc-mono.m4a', 'lc-mono.m2ts'])
      expect(await check(fixture(name), { config: MONO_CONFIG })).toMatchObject({ status: 'ok', frameCount: 66 });
  });

  test('it is written over wrong ADTS headers', async () => {
    const wrong = join(framesOf('lc-mono.aac').map((frame) => withBits(frame, 18, 4, 3)));
    expect(codesOf(await check(wrong, { config: MONO_CONFIG }))).toEqual(['wrong-config']);
    const { bytes, summary } = await repair(wrong, { config: MONO_CONFIG });
    expect(summary.status).toBe('repaired');
    expect(fixture('lc-mono.aac').equals(bytes)).toBe(true);
  });

  test.each([['lc-stereo-crc.aac'], ['lc.loas']])('a repair of %s keeps framing and CRCs', async (name) => {
    const before = await check(fixture(name));
    const [{ sampleRate, channels }] = before.segments;
    const other = { 48000: 44100, 44100: 48000 }[sampleRate];
    const config = withBits(withBits(STEREO_CONFIG, 5, 4, other === 48000 ? 3 : 4), 9, 4, channels);
    expect(await check((await repair(fixture(name), { config })).bytes)).toMatchObject({
      status: 'ok',
      format: before.format,
      crc: { ok: before.crc.ok },
      frameCount: before.frameCount,
      segments: [{ sampleRate: other }],
    });
  });

  test('blocks of 960 samples in ADTS are timed so, and repaired into LOAS', async (context) => {
    needsFfmpeg(context);
    const frames = [];
    for await (const { bytes } of readFrames(fixture('lc-48k-stereo-96.dabp')))
      frames.push(withBits(join(bytesOf('fff14c80001ffc'), bytes.subarray(0, -2)), 30, 13, bytes.length + 5));
    const config = bytesOf('1194');
    expect((await check(join(frames), { config })).duration).toBeCloseTo(0.02 * frames.length);
    const { samples, messages } = decode((await repair(join(frames), { config })).bytes, 'loas');
    expect([samples.length, messages]).toEqual([frames.length * 960 * 4, '']);
  });

  test.each([[['--config', '1388']], [['--sample-rate', '22050']]])('%s is enough for raw blocks', async (options) => {
    const cwd = folderWith({ 'a.raw': join(MONO) });
    expect((await run(['convert', 'a.raw', '-o', 'a.aac', ...options], { cwd })).status).toBe(0);
    expect(readFileSync(`${cwd}/a.aac`)).toEqual(fixture('lc-mono.aac'));
  });

  test('one that is cut is refused, and one that does not fit is doubted', async () => {
    await expect(check(fixture('lc-mono.aac'), { config: bytesOf('13') })).rejects.toThrow('--config');
    const { findings } = await check(fixture('lc-mono.aac'), { config: bytesOf('1208') });
    expect(findings.find(({ code }) => code === 'damaged-frame').advice).toContain('--config given');
  });
});
