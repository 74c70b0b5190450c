// Two faults at once must cost no more than each does alone.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { repair } from '../../src/index.js';
import { inChunks, inTextMode, PLAIN, withIcy } from '../support/faults.js';
import { flipped, framesOf, join, noise, withBits, withLength } from '../support/streams.js';

const FRAMES = PLAIN.slice(0, 60);
const FRAME_SECONDS = 1024 / 48_000;
const SYNC_BITS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14];

const everywhere = (change) => (frames) => frames.map(change);
const inOneFrame = (change) => (frames, at, size) => frames.with(at, change(frames[at], size));

/** A writer's faults come first, then damage to one frame, and then what a transfer does to all bytes. */
const FAULTS = [
  { name: 'short lengths', frames: everywhere((frame) => withLength(frame, frame.length - 7)) },
  { name: 'long lengths', frames: everywhere((frame) => withLength(frame, frame.length + 7)) },
  { name: 'wrong channels', frames: everywhere((frame) => withBits(frame, 23, 3, 1)) },
  { name: 'double headers', frames: everywhere((frame) => withLength(join(frame.subarray(0, 7), frame))) },
  { name: 'a flipped sync', frames: inOneFrame((frame, size) => flipped(frame, SYNC_BITS[size % SYNC_BITS.length])) },
  { name: 'junk', frames: inOneFrame((frame, size) => join(frame, noise(size, size))) },
  { name: 'a dropout', loses: true, frames: inOneFrame((frame, size) => frame.subarray(0, 20 + (size % 100))) },
  { name: 'ICY metadata', bytes: (bytes, size) => withIcy(bytes, 2000 + size, { 1: 'Title' }) },
  { name: 'chunk markers', bytes: (bytes, size) => inChunks(bytes, [1000 + size]) },
  { name: 'text mode', bytes: (bytes) => inTextMode(bytes) },
];
const WRITER_FAULTS = 4;

const PAIRS = FAULTS.flatMap((first, index) =>
  FAULTS.slice(first.bytes ? index + 1 : Math.max(index, WRITER_FAULTS)).map((second) => [
    `${first.name} and ${second.name}`,
    [first, second],
  ]),
);

const size = fc.integer({ min: 1, max: 600 });
const places = fc.record({
  at: fc.integer({ min: 5, max: 50 }),
  step: fc.constantFrom(-1, 1, 2),
  sizes: fc.tuple(size, size),
});

test.each(PAIRS)('%s cost only the frames that are cut, and the loss is reported', async (_, faults) => {
  await fc.assert(
    fc.asyncProperty(places, async ({ at, step, sizes }) => {
      const where = [at, at + step];
      const frames = faults.reduce((all, fault, turn) => fault.frames?.(all, where[turn], sizes[turn]) ?? all, FRAMES);
      const input = faults.reduce((all, fault, turn) => fault.bytes?.(all, sizes[turn]) ?? all, join(frames));
      const lost = where.filter((_, turn) => faults[turn].loses);
      const { bytes, summary } = await repair(input);
      const kept = framesOf(bytes).map((frame) => FRAMES.findIndex((original) => original.equals(frame)));
      expect(kept.join(' ')).toBe([...FRAMES.keys()].filter((index) => !lost.includes(index)).join(' '));
      expect(summary.secondsLost).toBeCloseTo(lost.length * FRAME_SECONDS, 3);
    }),
    { numRuns: 4, endOnFailure: true },
  );
});
