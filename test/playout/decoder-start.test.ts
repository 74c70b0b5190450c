import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { fixture, flipped, framesOf, join, noise, withBits } from '../support/streams.js';

const PCE = framesOf('pce-crc.aac');
const CUT_FRAME = PCE[1].subarray(-40);
const added = ({ actions }) => actions.filter(({ action }) => action === 'config-added').map(({ code }) => code);
/** A frame gives this many bytes of 16-bit samples for each channel. */
const FRAME_BYTES = 2 * 1024;

describe('a repaired stream starts with', () => {
  test.for([
    [
      'the frames with it fail their CRC',
      PCE.map((frame, at) => (at % 10 ? frame : flipped(frame, 56, 59, 66, 71))),
      27,
    ],
    ['only a later frame has it', PCE.slice(3), 28],
    ['no frame has it', PCE.slice(1, 10), 9],
  ])('a PCE, if %s', async ([, frames, kept], context) => {
    const { bytes, summary } = await repair(join(frames));
    expect([summary.status, added(summary)]).toEqual(['repaired', ['missing-pce']]);
    expect(await check(bytes)).toMatchObject({ findings: [], crc: { ok: kept } });
    needsFfmpeg(context);
    const { samples, messages } = decode(bytes);
    expect([messages, samples.length]).toEqual(['', kept * 8 * FRAME_BYTES]);
  });

  test('a PCE, if ADTS cannot name its layout', async (context) => {
    const { bytes, summary } = await repair(fixture('layout-cut.aac'));
    expect(summary.status).toBe('repaired');
    needsFfmpeg(context);
    const { samples, messages } = decode(bytes);
    expect([messages, samples.length]).toEqual(['', 12 * 7 * FRAME_BYTES]);
  });

  test.for([false, true])('a LOAS config, with conceal %s', async (conceal, context) => {
    const { bytes, summary } = await repair(fixture('lc.loas').subarray(50), { conceal });
    const report = await check(bytes);
    expect([added(summary), report.findings]).toEqual([['late-config'], []]);
    needsFfmpeg(context);
    expect(decode(bytes, 'loas').samples.length).toBe(report.frameCount * 2 * FRAME_BYTES);
  });

  test.for(['he-crc.aac', 'he-mono-crc.aac', 'sbr-crc.aac'])(
    'an SBR header where one works, in %s',
    async (name, context) => {
      needsFfmpeg(context);
      const frames = framesOf(name);
      let carried = 0;
      for (const first of [1, 4, 12]) {
        const { bytes, summary } = await repair(join(CUT_FRAME, frames.slice(first)));
        carried += added(summary).length;
        expect((await check(bytes)).findings).toEqual([]);
        expect(decode(bytes).messages).toBe('');
      }
      expect(carried).toBeGreaterThan(0);
    },
  );
});

/** Each stream comes with the bytes that FFmpeg gives for one of its frames. */
const STREAMS = Object.entries({
  'lc-stereo.aac': 2,
  'lc-mono-crc.aac': 1,
  'pce-crc.aac': 8,
  'he-crc.aac': 4,
  'hev2-crc.aac': 4,
  'surround-metadata-crc.aac': 6,
}).map(([name, channels]) => ({ frames: framesOf(name).slice(0, 30), frameBytes: channels * FRAME_BYTES }));

const FAULTS = {
  dropped: () => [],
  cut: (frame) => frame.subarray(0, frame.length >> 1),
  headless: (frame) => frame.subarray(frame.length >> 1),
  overwritten: (frame) => join(frame.subarray(0, 12), noise(frame.length - 12)),
  'after junk': (frame) => join(noise(99), frame),
  'wrong channels': (frame) => withBits(frame, 23, 3, 3),
  'wrong CRC': (frame) => (frame[1] & 1 ? frame : flipped(frame, 56, 59, 66, 71)),
};

test('FFmpeg decodes every frame of whatever is called repaired', { timeout: 60_000 }, async (context) => {
  needsFfmpeg(context);
  // The frames that a decoder starts on are hit most often.
  const place = fc.oneof(fc.constantFrom(0, 0, 10, 20), fc.nat(29));
  const faults = fc.array(fc.tuple(place, fc.constantFrom(...Object.keys(FAULTS))), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fc.nat(STREAMS.length - 1), faults, fc.boolean(), async (stream, hits, conceal) => {
    const { frames, frameBytes } = STREAMS[stream];
    const faultAt = new Map(hits);
    const damaged = join(frames.flatMap((frame, at) => (faultAt.has(at) ? FAULTS[faultAt.get(at)](frame) : frame)));
    const { bytes, summary } = await repair(damaged, { conceal });
    fc.pre(summary.status === 'repaired');
    expect(decode(bytes).samples.length / frameBytes).toBe(framesOf(bytes).length);
  });
  await fc.assert(property, { numRuns: 30 });
});
