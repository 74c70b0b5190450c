import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildConfig, convert, decode } from '../../src/index.js';
import { energy, samplesOf, snr } from '../support/samples.js';
import { campaign } from '../support/seed.js';
import { fixture, flipped, framesOf, join, withBits, withoutCrc } from '../support/streams.js';

const STEREO = framesOf('lc-stereo-crc.aac');

test.each([
  ['bytes', fixture('demo.aac')],
  ['a stream', [fixture('demo.aac')]],
])('flipped bits are put right in %s', async (_, input) => {
  const { channels, summary } = await samplesOf(input);
  expect(snr((await samplesOf(join(STEREO.slice(0, 60)))).channels, channels)).toBe(Number.POSITIVE_INFINITY);
  expect(summary).toMatchObject({ framesCorrected: 10, secondsLost: 0, warnings: [] });
});

test("under a muxer's own CRC, a flipped bit is put right only where the input can be read twice", async () => {
  const frames = STEREO.slice(0, 40).map((frame) => withBits(frame, 56, 16, frame.readUInt16LE(7)));
  const damaged = join(frames.with(9, flipped(frames[9], 77)));
  const whole = await samplesOf(damaged);
  expect(snr((await samplesOf(join(STEREO.slice(0, 40)))).channels, whole.channels)).toBe(Number.POSITIVE_INFINITY);
  expect(whole.summary).toMatchObject({ framesCorrected: 1, warnings: [] });
  const { summary } = await samplesOf([damaged]);
  expect(summary).toMatchObject({ framesCorrected: 0, warnings: [expect.stringMatching(/fail their CRC/)] });
});

test.each([
  ['lc-stereo-crc.aac', 1024, 2],
  ['he-crc.aac', 2048, 12],
])('a wiped frame of %s keeps its time, and is concealed and reported', async (name, length, recovery) => {
  const frames = framesOf(name).slice(0, 40);
  const clean = await samplesOf(join(frames));
  const { channels, blocks, summary } = await samplesOf(join(frames.with(20, Buffer.from(frames[20]).fill(0, 9))));
  expect(blocks.flatMap(({ concealed }, at) => (concealed ? at : []))).toEqual([20]);
  expect(summary.secondsLost).toBeCloseTo(length / clean.sampleRate, 5);
  expect(channels[0].length).toBe(clean.channels[0].length);
  expect(energy(blocks[21].channels[0]) / energy(clean.blocks[21].channels[0])).toBeGreaterThan(0.05);
  const after = ({ channels: own }) => own.map((channel) => channel.subarray((20 + recovery) * length));
  expect(snr(after({ channels }), after(clean))).toBeGreaterThan(15);
});

test.each([
  ['lc-stereo.aac', 3],
  ['hev2-crc.aac', 7],
  ['decoding/main-no-noise.aac', 8],
])('a late part of %s has the samples that it has in the whole', async (name, copies) => {
  const stream = join(Array(copies).fill(fixture(name)));
  const whole = await samplesOf(stream);
  const start = whole.channels[0].length - 5001;
  const time = { from: start / whole.sampleRate, to: (start + 3000) / whole.sampleRate };
  const part = await samplesOf(stream, { time });
  expect(whole.blocks.length).toBeGreaterThan(270);
  expect([part.time, part.channels[0].length]).toEqual([expect.closeTo(time.from, 9), 3000]);
  expect(
    snr(
      part.channels,
      whole.channels.map((channel) => channel.subarray(start)),
    ),
  ).toBeGreaterThan(90);
});

test('frames are selected by number, and a loss outside them is not reported', async () => {
  const stream = join(STEREO.slice(0, 30).with(3, Buffer.from(STEREO[3]).fill(0, 9)));
  const { channels, summary } = await samplesOf(stream, { frames: { from: 10, to: 11 } });
  expect(channels[0]).toEqual((await samplesOf(stream)).channels[0].subarray(10 * 1024, 12 * 1024));
  expect(summary.secondsLost).toBe(0);
});

test('a stream that is joined before its SBR header has the final rate and channels from its first sample', async () => {
  const { blocks } = await samplesOf(join(framesOf('hev2-crc.aac').slice(1, 30)));
  expect(new Set(blocks.map(({ sampleRate, speakers }) => `${sampleRate} ${speakers}`))).toEqual(
    new Set(['48000 front-left,front-right']),
  );
});

test('audio that goes on far past the length in an edit list is not taken for padding', async () => {
  const file = fixture('lc-mono.m4a');
  const edited = (milliseconds) => withBits(file, 8 * (file.indexOf('elst') + 12), 32, milliseconds);
  expect((await samplesOf(edited(3000))).channels[0].length).toBe(3 * 22050);
  expect((await samplesOf(edited(1000))).channels[0].length).toBe(66 * 1024);
});

test('the end of one file is not cut from another that is joined to it', async () => {
  const file = fixture('decoding/trimmed.m4a');
  const other = (await convert(join(STEREO.slice(0, 10)), { to: 'm4a' })).bytes;
  const { summary } = await samplesOf(join(file, other));
  expect(summary.duration).toBeCloseTo(((31 + 10) * 1024) / 44100, 5);
});

test('gain control is refused by name', async () => {
  // The frame is SSR and mono, and its SCE has no bands and gain control data without adjustments.
  const bits = '000 0000 01100100 0 00 0 000000 0 0 0 1 00 111'.replaceAll(' ', '').padEnd(40, '0');
  const block = Buffer.from(bits.match(/.{8}/g).map((byte) => Number.parseInt(byte, 2)));
  const config = buildConfig({ profile: 'ssr', sampleRate: 44100, channels: 1 });
  await expect(decode(join(Array(8).fill(block)), { from: 'raw', config }).next()).rejects.toThrow(/gain control/);
});

const unprotected = (name) =>
  framesOf(name)
    .slice(0, 30)
    .map((frame) => (frame[1] & 1 ? frame : withoutCrc(frame)));
const FUZZED = [
  'hev2-crc.aac',
  'he-crc.aac',
  'main.aac',
  'ltp.aac',
  'decoding/ps-phases.aac',
  'decoding/coupling-spectral.aac',
  'decoding/sbr-smoothing.aac',
].map(unprotected);

test('damage gives no NaN, and no burst that lasts', async () => {
  // Gains lie at a frame's start, and SBR data towards its end. Only the first frame is sure to have an SBR header.
  const flip = fc.record({ frame: fc.oneof(fc.constant(0), fc.nat(12)), share: fc.nat(999), isEarly: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(FUZZED.length - 1),
      fc.array(flip, { minLength: 1, maxLength: 6 }),
      async (stream, flips) => {
        const frames = [...FUZZED[stream]];
        for (const { frame, share, isEarly } of flips) {
          const last = 8 * frames[frame].length - 1;
          frames[frame] = flipped(
            frames[frame],
            Math.min(last, isEarly ? 56 + (share % 64) : Math.max(56, last - (share % 400))),
          );
        }
        let loudBlocks = 0;
        for await (const { channels } of decode(join(frames))) {
          const power = Math.max(...channels.map((channel) => energy(channel) / channel.length));
          expect(power).toBeLessThan(Number.POSITIVE_INFINITY);
          loudBlocks += power > 0.5 ? 1 : 0;
        }
        expect(loudBlocks).toBeLessThanOrEqual(4 * flips.length);
      },
    ),
    { numRuns: campaign(40, 800) },
  );
}, 600_000);
