import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LiveWindow } from '../../src/io/segments/live.js';

const SECONDS = 10;

/** A view lists `length` pieces of audio from `first` on, under the numbers from `sequence` on. */
const view = (sequence, first = sequence, { length = 3, name = (number) => `${number}.aac`, gone = [] } = {}) => ({
  sequence,
  targetSeconds: SECONDS,
  segments: Array.from({ length }, (_, at) => ({
    uri: name(sequence + at),
    seconds: SECONDS,
    isDiscontinuous: false,
    bytes: gone.includes(first + at) ? undefined : Buffer.from(`${first + at}`),
  })),
});

/** Returns the pieces that are taken from these views, with | for a discontinuity and the seconds of a loss in brackets. */
async function heard(...views) {
  const words = [];
  const window = new LiveWindow({
    peek: async ({ bytes }) => bytes,
    async *add({ bytes, seconds, isDiscontinuous }) {
      yield `${isDiscontinuous ? '| ' : ''}${bytes ?? `(${seconds})`}`;
      return bytes;
    },
  });
  for (const [at, each] of views.entries())
    for await (const word of window.advance(each, at * SECONDS * 1000)) words.push(word);
  return words.join(' ');
}

const renamed = { name: (number) => `again-${number}.aac` };
const withToken = (token) => ({ name: (number) => `${token}/${number}.aac` });

test.each([
  ['starts near the end', [view(100, 100, { length: 50 })], '144 145 146 147 148 149'],
  ['sees a restart with new names inside the window', [view(0), view(1), view(0, 4, renamed)], '0 1 2 3 | 4 5 6'],
  ['sees one with the same numbers', [view(0), view(0, 3, renamed), view(1, 4, renamed)], '0 1 2 | 3 4 5 6'],
  ['sees one with the old names', [view(0), view(1), view(0, 4), view(1, 5), view(3, 7)], '0 1 2 3 | 4 5 6 7 8 9'],
  ['passes over an old window', [view(0), view(3), view(0), view(4)], '0 1 2 3 4 5 6'],
  ['and one whose files are deleted', [view(0), view(3), view(0, 0, { gone: [0, 1, 2] }), view(4)], '0 1 2 3 4 5 6'],
  ['and one from before a restart', [view(2), view(0, 5, renamed), view(2), view(1, 6, renamed)], '2 3 4 | 5 6 7 8'],
  ['does not take a missing segment late', [view(0, 0, { gone: [2] }), view(2), view(0), view(3)], '0 1 (10) 3 4 5'],
  ['is not misled by names that change', [0, 1, 2].map((at) => view(at, at, withToken(at))), '0 1 2 3 4'],
  ['counts what was passed over', [view(0), view(5)], '0 1 2 (20) 5 6 7'],
  ['but no more than the time allows', [view(0), view(50, 3)], '0 1 2 | 3 4 5'],
])('a live window %s', async (_, views, expected) => {
  expect(await heard(...views)).toBe(expected);
});

test('however restarts and old windows are mixed, each piece is taken once and in order', async () => {
  const step = fc.oneof(fc.constantFrom('on', 'on', 'restart'), fc.nat());
  const property = fc.asyncProperty(fc.array(step, { maxLength: 20 }), async (steps) => {
    const [fresh, views] = [[view(0)], [view(0)]];
    let [sequence, first] = [0, 0];
    for (const each of steps) {
      if (typeof each === 'number') views.push(fresh[each % fresh.length]);
      else {
        [sequence, first] = each === 'on' ? [sequence + 1, first + 1] : [0, first + 3];
        const epoch = first - sequence;
        fresh.push(view(sequence, first, withToken(epoch)));
        views.push(fresh.at(-1));
      }
    }
    const pieces = (await heard(...views)).replaceAll('| ', '');
    expect(pieces).toBe(Array.from({ length: first + 3 }, (_, at) => at).join(' '));
  });
  await fc.assert(property, { numRuns: 200 });
});
