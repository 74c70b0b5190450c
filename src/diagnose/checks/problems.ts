import type { Frame } from '../../items/item.js';
import type { Check, CheckSetup } from '../check.js';
import { type Explanation, isSuspect } from '../crc/explanation.js';
import { rootProblems } from '../root-problems.js';
import { detailsOf } from '../tally.js';

/** Raises what reading has found: the problems of frames, and the gaps, tags and events that have no other cause. */
export function checkProblems({ raise }: CheckSetup): Check {
  const raiseProblems = (frame: Frame, explanation?: Explanation): void => {
    for (const { code, ...details } of rootProblems(frame, explanation)) raise(code, frame, details);
  };
  return {
    addFrame(frame) {
      if (frame.problems.length > 0 && !isSuspect(frame)) raiseProblems(frame);
    },
    addExplained: raiseProblems,
    addOther(item) {
      if (item.code && !('causedBy' in item && item.causedBy)) raise(item.code, item, detailsOf(item));
    },
  };
}
