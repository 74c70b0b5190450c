import type { CrcVerdict } from '../../framings/mending.js';
import type { Frame } from '../../items/item.js';
import { fateOf } from '../../playout/fate.js';
import { rounded } from '../../text/numbers.js';
import type { Check } from '../check.js';
import { isSuspect } from '../crc/explanation.js';
import { crcVerdictOf } from '../root-problems.js';

/** Sums the frames that are in the stream, but that the playout loses. */
export function checkUnusable(): Check {
  let [frames, seconds, time] = [0, 0, Number.POSITIVE_INFINITY];
  const add = (frame: Frame, crc?: CrcVerdict): void => {
    if (fateOf(frame, { crc }).fate !== 'lost') return;
    [frames, seconds, time] = [frames + 1, seconds + frame.duration, Math.min(time, frame.time)];
  };
  return {
    addFrame(frame) {
      if (frame.problems.length > 0 && !isSuspect(frame)) add(frame);
    },
    addExplained: (frame, explanation) => add(frame, crcVerdictOf(frame, explanation)),
    report({ facts }) {
      if (frames) facts.unusable = { frames, seconds: rounded(seconds, 6), time: rounded(time, 6) };
    },
  };
}
