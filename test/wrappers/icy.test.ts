import fc from 'fast-check';
import { expect, test } from 'vitest';
import { repair } from '../../src/index.js';
import { PLAIN, withIcy } from '../support/faults.js';
import { framesOf, join } from '../support/streams.js';

const interval = fc.integer({ min: 1000, max: 6000 });

test('two joined rips with any two intervals lose nothing', async () => {
  await fc.assert(
    fc.asyncProperty(interval, interval, fc.integer({ min: 55, max: 90 }), async (first, second, at) => {
      const rips = [
        withIcy(join(PLAIN.slice(0, at)), first, { 0: 'A' }),
        withIcy(join(PLAIN.slice(at)), second, { 1: 'B' }),
      ];
      expect(join(PLAIN).equals((await repair(join(rips))).bytes)).toBe(true);
    }),
    { numRuns: 8, endOnFailure: true },
  );
});

test('a dropout in a rip costs only the frames that it touches', async () => {
  const dropout = fc.record({
    from: fc.integer({ min: 7000, max: 30_000 }),
    length: fc.integer({ min: 1, max: 5000 }),
  });
  await fc.assert(
    fc.asyncProperty(interval, dropout, async (spacing, { from, length }) => {
      const rip = withIcy(join(PLAIN), spacing, { 0: 'A' });
      const placeOf = (audio) => withIcy(join(PLAIN).subarray(0, audio), spacing, { 0: 'A' }).length;
      let end = 0;
      const untouched = PLAIN.filter((frame) => {
        end += frame.length;
        return placeOf(end) <= from || placeOf(end - frame.length) >= from + length;
      });
      const kept = framesOf((await repair(join(rip.subarray(0, from), rip.subarray(from + length)))).bytes);
      expect(untouched.filter((frame) => !kept.some((other) => other.equals(frame))).length).toBe(0);
    }),
    { numRuns: 8, endOnFailure: true },
  );
});
