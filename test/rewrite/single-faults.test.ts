// In no framing and no container may a repair lose audio and say that it lost none.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lossPhrases } from '../../src/diagnose/loss-words.js';
import { AacscopeError, check, readFrames, repair } from '../../src/index.js';
import { repairLossWords } from '../../src/present/repair-loss.js';
import { matroska } from '../support/matroska.js';
import { MONO_UNITS, SINGLE_FAULTS, WHOLE } from '../support/single-faults.js';
import { fixture, framesOf, join, MONO_CONFIG, monoMilliseconds, noise } from '../support/streams.js';

const PROMISE = 'no audio lost';
const WITH_CLOCK = ['lc-mono.m4a', 'lc-mono-fragmented.mp4', 'lc-mono.m2ts', 'matroska', 'live matroska', 'flv'];
const optionsFor = (name) => (name === 'raw' ? { config: MONO_CONFIG } : {});

async function edgesOf(name) {
  const edges = [];
  for await (const { offset, bytes } of readFrames(WHOLE[name], optionsFor(name)))
    edges.push([offset, offset + bytes.length]);
  return edges;
}

/** Returns undefined where the input is refused, which promises nothing. */
async function outcomeOf(input, frames, options = {}) {
  try {
    const report = await check(input, options);
    const { bytes, summary } = await repair(input, { ...options, allowLoss: true });
    return bytes && { report, summary, lost: frames - (await check(bytes, options)).frameCount };
  } catch (error) {
    if (error instanceof AacscopeError) return undefined;
    throw error;
  }
}

/** A cut between two frames leaves a whole stream, and a transport stream may start and end anywhere. */
function leavesNoTrace(name, fault, input, edges, at, size) {
  const isEdge = (offset) => offset >= WHOLE[name].length || edges.flat().includes(offset);
  const losesEnd = fault === 'tail' || (fault === 'deletion' && input.length === at);
  if (name.endsWith('ts')) return losesEnd || fault === 'head' || at === 0;
  if (losesEnd) return !edges.some(([from, to]) => from < at && at < to);
  return fault === 'head' ? isEdge(at) : fault === 'deletion' && (isEdge(at) || isEdge(at + size));
}

describe.each(Object.keys(WHOLE))('%s', (name) => {
  const [whole, options] = [WHOLE[name], optionsFor(name)];

  test('has no loss as it is', async () => {
    const { report, summary, lost } = await outcomeOf(whole, (await edgesOf(name)).length, options);
    expect([lost, summary.secondsLost, lossPhrases(report)]).toEqual([0, 0, []]);
    expect(report.headline).toContain(PROMISE);
  });

  test('is never said to have lost nothing if one fault costs it frames', async () => {
    const edges = await edgesOf(name);
    const nearHeader = fc
      .tuple(fc.constantFrom(...edges), fc.nat(16))
      .map(([[from], by]) => Math.max(0, from + 4 - by));
    const place = fc.oneof(nearHeader, fc.noBias(fc.nat(whole.length - 1)));
    const faults = fc.constantFrom(...Object.keys(SINGLE_FAULTS));
    await fc.assert(
      fc.asyncProperty(faults, place, fc.integer({ min: 1, max: 2000 }), async (fault, at, size) => {
        const input = SINGLE_FAULTS[fault](whole, at, size);
        const outcome = await outcomeOf(input, edges.length, options);
        if (!outcome || outcome.lost <= 0 || leavesNoTrace(name, fault, input, edges, at, size)) return;
        expect(outcome.report.headline).not.toContain(PROMISE);
        expect(repairLossWords(outcome.summary)).not.toContain(PROMISE);
      }),
      { numRuns: 8, endOnFailure: true },
    );
  });
});

test.each(WITH_CLOCK)('the clock of %s counts an overwritten range', async (name) => {
  const edges = await edgesOf(name);
  const faults = fc.constantFrom('zeros', 'noise');
  await fc.assert(
    fc.asyncProperty(faults, fc.integer({ min: 10, max: 25 }), fc.nat(1500), async (fault, frame, size) => {
      const input = SINGLE_FAULTS[fault](WHOLE[name], edges[frame][0], size);
      const { report, summary, lost } = await outcomeOf(input, edges.length);
      expect(Math.abs((report.missing?.frames ?? 0) + (report.unusable?.frames ?? 0) - lost)).toBeLessThanOrEqual(1);
      expect(Math.abs((summary.secondsLost * 22050) / 1024 - lost)).toBeLessThan(1.1);
    }),
    { numRuns: 3, endOnFailure: true },
  );
});

test.each([...WITH_CLOCK, 'lc.loas'])('ADTS that is appended to %s counts as lost', async (name) => {
  const { missing } = await check(join(WHOLE[name], fixture('lc-mono.aac')));
  expect(Math.abs(missing.frames - MONO_UNITS.length)).toBeLessThan(MONO_UNITS.length / 5);
});

test('the first frames of a Matroska file are counted, since its clock starts at 0', async () => {
  const [[first], , , [fourth]] = await edgesOf('matroska');
  const input = SINGLE_FAULTS.zeros(matroska(MONO_UNITS), first - 8, fourth - first);
  const { report, lost } = await outcomeOf(input, MONO_UNITS.length);
  expect([lost, report.missing.frames]).toEqual([3, 3]);
});

test.each(['flv', 'live matroska', 'lc-mono-fragmented.mp4'])('a cut %s gives only a lower bound', async (name) => {
  const [from] = (await edgesOf(name))[20];
  expect((await check(WHOLE[name].subarray(0, from + 5))).missing.lowerBound).toBe(true);
});

test('a Matroska cluster whose time lies past the end is no loss', async () => {
  const millisecondsOf = (frame) => monoMilliseconds(frame) + (frame >= 24 && frame < 36 ? 2 ** 20 : 0);
  expect((await check(matroska(MONO_UNITS, { millisecondsOf }))).missing).toBeUndefined();
});

test('noise from the very edge of a frame is not counted, and no promise is made', async () => {
  const frames = framesOf('lc-stereo.aac');
  const report = await check(join(frames.with(9, noise(frames[9].length))));
  expect(report.headline).toBe('damaged in 1 place, with no loss found');
});
