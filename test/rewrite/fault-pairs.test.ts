// Two faults at once must cost no more than each does alone.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { repair } from '../../src/index.js';
import { inChunks, inTextMode, PLAIN, SAFE, withIcy } from '../support/faults.js';
import { campaign } from '../support/seed.js';
import { flipped, framesOf, join, noise, withBits, withLength } from '../support/streams.js';

const SYNC_BITS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14];
const HOLE_FRAMES = 6;

const everywhere = (change) => (frames) => frames.map(change);
const inOneFrame = (change) => (frames, at, size) => frames.with(at, change(frames[at], size));
const overwritten = (frame, from, fill) => join(frame.subarray(0, from), fill(frame.length - from));

/** Overwrites all from inside one frame to the end of a later one. */
const hole = (fill) => (frames, at, size) =>
  frames.map((frame, index) =>
    index < at || index >= at + HOLE_FRAMES
      ? frame
      : overwritten(frame, index === at ? 20 : 0, (length) => fill(length, size + index)),
  );

const WRONG_LENGTHS = [
  { name: 'short lengths', frames: everywhere((frame) => withLength(frame, frame.length - 7)) },
  { name: 'long lengths', frames: everywhere((frame) => withLength(frame, frame.length + 7)) },
];
const WRITER_FAULTS = [
  ...WRONG_LENGTHS,
  { name: 'wrong channels', frames: everywhere((frame) => withBits(frame, 23, 3, 1)) },
];
const PLAIN_WRITER_FAULTS = [
  { name: 'double headers', frames: everywhere((frame) => withLength(join(frame.subarray(0, 7), frame))) },
  { name: 'a missing CRC field', frames: everywhere((frame) => withBits(frame, 15, 1, 0)) },
];
const INVERTED_CRCS = {
  name: 'inverted CRCs',
  frames: everywhere((frame) => withBits(frame, 56, 16, ~frame.readUInt16BE(7))),
};

/** `loses` is the number of frames whose bytes are no longer all there. */
const DAMAGE = [
  { name: 'a flipped sync', frames: inOneFrame((frame, size) => flipped(frame, SYNC_BITS[size % SYNC_BITS.length])) },
  { name: 'junk', frames: inOneFrame((frame, size) => join(frame, noise(size, size))) },
  { name: 'a dropout', loses: 1, frames: inOneFrame((frame, size) => frame.subarray(0, 20 + (size % 100))) },
  {
    name: 'overwritten bytes',
    loses: 1,
    frames: inOneFrame((frame, size) => overwritten(frame, 20, (length) => noise(length, size))),
  },
  { name: 'a hole of zeros', loses: HOLE_FRAMES, frames: hole((length) => Buffer.alloc(length)) },
  { name: 'a hole of noise', loses: HOLE_FRAMES, frames: hole(noise) },
];
const FLIPPED_BIT = { name: 'a flipped bit', frames: inOneFrame((frame, size) => flipped(frame, 100 + (size % 100))) };

const TRANSFER_FAULTS = [
  { name: 'ICY metadata', bytes: (bytes, size) => withIcy(bytes, 2000 + size, { 1: 'Title' }) },
  { name: 'chunk markers', bytes: (bytes, size) => inChunks(bytes, [1000 + size]) },
  { name: 'text mode', bytes: (bytes) => inTextMode(bytes) },
];

/** A CRC locates one flipped bit only if all else that it covers is right, and it covers the length. */
const isRecoverable = ([first, second]) => !(WRONG_LENGTHS.includes(first) && second === FLIPPED_BIT);

/** A writer's fault comes first, then damage to frames, and then what a transfer does to all bytes. */
function pairsOf(writerFaults, damage) {
  const later = [...damage, ...TRANSFER_FAULTS];
  return [
    ...writerFaults.flatMap((first) => later.map((second) => [first, second])),
    ...later.flatMap((first, index) => later.slice(first.bytes ? index + 1 : index).map((second) => [first, second])),
  ]
    .filter(isRecoverable)
    .map((pair) => [pair.map(({ name }) => name).join(' and '), pair]);
}

const size = fc.integer({ min: 1, max: 600 });
const places = fc.record({
  at: fc.integer({ min: 10, max: 22 }),
  step: fc.constantFrom(-1, 1, 2),
  sizes: fc.tuple(size, size),
});

describe.each([
  ['without CRCs', 48_000, PLAIN.slice(0, 60), pairsOf([...WRITER_FAULTS, ...PLAIN_WRITER_FAULTS], DAMAGE)],
  ['with CRCs', 44_100, SAFE.slice(0, 60), pairsOf([...WRITER_FAULTS, INVERTED_CRCS], [...DAMAGE, FLIPPED_BIT])],
])('%s', (_, sampleRate, whole, pairs) => {
  test.each(pairs)('%s cost only the frames that lack bytes, and the loss is reported', async (_, faults) => {
    await fc.assert(
      fc.asyncProperty(places, async ({ at, step, sizes }) => {
        const [first, second] = faults.map(({ loses }) => loses ?? 1);
        const where = [at, step < 0 ? at - second : at + first - 1 + step];
        const frames = faults.reduce((all, fault, turn) => fault.frames?.(all, where[turn], sizes[turn]) ?? all, whole);
        const input = faults.reduce((all, fault, turn) => fault.bytes?.(all, sizes[turn]) ?? all, join(frames));
        const lost = faults.flatMap(({ loses = 0 }, turn) => Array.from({ length: loses }, (_, n) => where[turn] + n));
        const { bytes, summary } = await repair(input);
        const kept = framesOf(bytes).map((frame) => whole.findIndex((original) => original.equals(frame)));
        expect(kept.join(' ')).toBe([...whole.keys()].filter((index) => !lost.includes(index)).join(' '));
        const reported = Math.round((summary.secondsLost * sampleRate) / 1024);
        // Only a hole is estimated. A frame that keeps its header is counted exactly.
        expect(Math.abs(reported - lost.length)).toBeLessThanOrEqual(
          lost.length < HOLE_FRAMES ? 0 : 2 + lost.length / 10,
        );
      }),
      { numRuns: campaign(1, 4), endOnFailure: true },
    );
  });
});
