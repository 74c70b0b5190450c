import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { frameSpectra } from '../../src/aac/spectrum/block-spectrum.js';
import { check, repair } from '../../src/index.js';
import { summaryRows } from '../../src/present/repair-rows.js';
import { parseFrame } from '../../src/read/syntax.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { findingIn } from '../support/items.js';
import { fixture, flipped, framesOf, join, noise, titleTag, withoutCrc } from '../support/streams.js';

const HEADER_AND_CRC = 9;
const LC = framesOf('lc-stereo.aac');

const withLoss = (frames, first, count) =>
  join(
    frames.map((frame, at) => (at >= first && at < first + count ? Buffer.from(frame).fill(0, HEADER_AND_CRC) : frame)),
  );
const parsed = (frame) => parseFrame(frame, { framing: 'adts' });
const levelOf = (frame) => frameSpectra(parsed(frame))[0].channels[0].level;
const elementsOf = (frame) => parsed(frame).blocks[0].elements.map(({ name }) => name);
const concealed = async (input, options = { conceal: true }) => framesOf((await repair(input, options)).bytes);

/** The level of the difference between neighbouring samples of the left channel, which is mostly treble. */
function trebleOf(samples, frame) {
  let power = 1;
  for (let at = 8192 * frame; at < 8192 * (frame + 1) - 8; at += 4)
    power += (samples.readInt16LE(at) - 2 * samples.readInt16LE(at + 4) + samples.readInt16LE(at + 8)) ** 2;
  return 10 * Math.log10(power);
}

describe('a repeat', () => {
  test('is 1.5 dB lower each time, and fades into silence', async () => {
    const frames = await concealed(withLoss(LC, 20, 50));
    for (const step of [1, 2, 3, 20]) expect(levelOf(LC[19]) - levelOf(frames[19 + step])).toBeCloseTo(1.505 * step, 1);
    expect(levelOf(frames[69])).toBe(Number.NEGATIVE_INFINITY);
    expect(join(frames.slice(70)).equals(join(LC.slice(70)))).toBe(true);
  });

  test('is counted by the frame, apart from the silence that it fades into', async () => {
    const { summary } = await repair(withLoss(LC, 20, 50), { conceal: true });
    expect(JSON.stringify(summaryRows(summary, 80, false))).toContain(
      'put a fading repeat in place of 40 frames and silence in place of 10 frames',
    );
  });

  test('keeps the CRCs of the stream, and leaves out data elements', async () => {
    const clean = framesOf('ancillary-crc.aac');
    const last = clean.findIndex((frame, at) => at > 2 && elementsOf(frame).includes('DSE'));
    const frames = await concealed(withLoss(clean, last + 1, 1));
    expect(elementsOf(frames[last + 1])).not.toContain('DSE');
    expect(await check(join(frames))).toMatchObject({ findings: [], crc: { ok: clean.length } });
  });

  test('leaves a tag after the hole in its place', async () => {
    const tag = titleTag('Next song');
    const { bytes } = await repair(join(withLoss(LC.slice(0, 30), 20, 1), tag, LC.slice(30)), { conceal: true });
    expect(Buffer.from(bytes).subarray(-join(tag, LC.slice(30)).length)).toEqual(join(tag, LC.slice(30)));
  });

  test.for(['he-crc.aac', 'he-mono-crc.aac', 'hev2-crc.aac', 'sbr-crc-ps.aac'])(
    'in %s gives FFmpeg nothing to say, wherever the hole is',
    async (name, context) => {
      needsFfmpeg(context);
      const clean = framesOf(name);
      await fc.assert(
        fc.asyncProperty(fc.nat(25), fc.integer({ min: 1, max: 6 }), async (first, count) => {
          const { bytes } = await repair(withLoss(clean, first, count), { conceal: true });
          expect(await check(bytes)).toMatchObject({ findings: [], frameCount: clean.length });
          expect(decode(bytes).messages).toBe('');
        }),
        { numRuns: 5 },
      );
    },
  );

  test('fades the treble too, and has it back after a long hole', async (context) => {
    needsFfmpeg(context);
    const clean = [...framesOf('he-crc.aac'), ...framesOf('he-crc.aac'), ...framesOf('he-crc.aac')];
    const [before, after] = [join(clean), (await repair(withLoss(clean, 10, 55), { conceal: true })).bytes].map(
      (bytes) => decode(bytes).samples,
    );
    expect(trebleOf(after, 60)).toBeLessThan(trebleOf(before, 60) - 40);
    for (const frame of [67, 68, 69])
      expect(Math.abs(trebleOf(after, frame) - trebleOf(before, frame))).toBeLessThan(6);
  });

  test('goes into a lost DAB+ super frame where it fits, with SBR data in every unit', async () => {
    const clean = fixture('hev2-48k-stereo-32.dabp');
    const size = 480;
    const damaged = join(clean.subarray(0, 5 * size), noise(size), clean.subarray(6 * size));
    const { bytes, summary } = await repair(damaged, { conceal: true });
    expect(bytes.length).toBe(clean.length);
    expect(summary.framesConcealed).toBe(3);
    expect(summary.actions[0].standIns.repeat).toBeGreaterThan(0);
    expect(await check(bytes)).toMatchObject({ findings: [{ code: 'needs-conversion' }] });
  });

  test('goes into an MP4 file in place', async () => {
    const clean = fixture('lc-mono.m4a');
    const at = clean.indexOf(framesOf('lc-mono.aac')[20].subarray(7));
    const damaged = Buffer.from(clean).fill(0, at, at + 20);
    const { bytes, summary } = await repair(damaged, { keepContainer: true, conceal: true });
    expect(summary).toMatchObject({ status: 'repaired', framesConcealed: 1 });
    expect(bytes.length).toBe(clean.length);
    expect(bytes).not.toEqual((await repair(damaged, { keepContainer: true })).bytes);
  });
});

describe('silence', () => {
  test('has no spectrum, and the summary names it', async () => {
    const { bytes, summary } = await repair(withLoss(LC, 20, 2), { concealWith: 'silence' });
    expect(framesOf(bytes).slice(20, 22).map(levelOf)).toEqual([-Infinity, -Infinity]);
    expect(JSON.stringify(summaryRows(summary, 80, false))).toContain('put silence in place of 2 frames');
  });

  test('amid HE-AAC is damaged-sbr, but not at either end', async () => {
    const clean = framesOf('he-crc.aac');
    const report = await check(join(await concealed(withLoss(clean, 20, 2), { concealWith: 'silence' })));
    expect(findingIn(report, 'damaged-sbr').locations.map(({ frame }) => frame)).toEqual([20, 21]);
    const atEnd = await concealed(withLoss(clean, clean.length - 2, 2), { concealWith: 'silence' });
    expect(await check(join(atEnd))).toMatchObject({ findings: [] });
  });
});

describe('an estimate', () => {
  const breaks = (frame) => parsed(frame).problems.some(({ code }) => code === 'damaged-frame');

  test.each([
    ['LC', LC],
    ['HE-AAC', framesOf('he-crc.aac').map(withoutCrc)],
  ])('in %s is near the true frame, and still counts as a loss', async (_, clean) => {
    let bit = 400;
    while (!breaks(flipped(clean[30], bit))) bit++;
    const { bytes, summary } = await repair(join(clean.with(30, flipped(clean[30], bit))), { concealWith: 'estimate' });
    expect(summary).toMatchObject({ framesConcealed: 1, framesEstimated: 1, framesCorrected: 0 });
    expect(summary.actions).toMatchObject([{ code: 'damaged-frame', action: 'estimated' }]);
    expect(summary.secondsLost).toBeGreaterThan(0);
    expect(levelOf(framesOf(bytes)[30])).toBeCloseTo(levelOf(clean[30]), 0);
  });

  test('gives way to a repeat where no flip helps', async () => {
    const { bytes, summary } = await repair(withLoss(LC, 20, 1), { concealWith: 'estimate' });
    expect(summary).toMatchObject({ framesConcealed: 1, framesEstimated: 0 });
    expect(framesOf(bytes)).toEqual(await concealed(withLoss(LC, 20, 1)));
  });
});

test('an unknown way to conceal is refused', async () => {
  await expect(repair(join(LC), { concealWith: 'noise' })).rejects.toMatchObject({ code: 'usage' });
});
