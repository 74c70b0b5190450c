import type { Check } from '../check.js';
import type { RandomAccessPoints } from '../report.js';

/** Counts the frames of an xHE-AAC stream at which a decoder can start. */
export function checkRandomAccess(): Check {
  let counts: RandomAccessPoints | undefined;
  return {
    addFrame({ frameTypes }) {
      if (!frameTypes) return;
      counts ??= { independentFrames: 0, preRollFrames: 0 };
      for (const type of frameTypes) {
        if (type !== 'dependent') counts.independentFrames++;
        if (type === 'immediate-playout') counts.preRollFrames++;
      }
    },
    report({ facts }) {
      if (counts) facts.randomAccess = { ...counts };
    },
  };
}
