// This file sums the frames that are in the stream, but are too damaged for a repair to keep.

import { isAdts } from '../../framings/adts/frame.js';
import { type Frame, hasProblem } from '../../items/item.js';
import { framingOf } from '../../read/formats.js';
import { rounded } from '../../text/numbers.js';
import type { Check } from '../check.js';
import type { Explanation } from '../crc/explanation.js';
import { isSuspect } from '../crc/explanation.js';
import type { UnusableAudio } from '../report.js';

export function checkUnusable(): Check {
  const counter = new UnusableCounter();
  return {
    addFrame(frame) {
      if (frame.problems.length > 0 && !isSuspect(frame)) counter.add(frame);
    },
    addExplained: (frame, explanation) => counter.add(frame, explanation),
    report({ facts }) {
      if (counter.sum) facts.unusable = counter.sum;
    },
  };
}

export class UnusableCounter {
  #total: UnusableAudio | undefined;

  constructor(start?: UnusableAudio) {
    this.#total = start;
  }

  get sum(): UnusableAudio | undefined {
    const total = this.#total;
    return total && { frames: total.frames, seconds: rounded(total.seconds, 6), time: rounded(total.time, 6) };
  }

  /** A frame whose CRC fails is to be added once it has its explanation, which may be after later frames. */
  add(frame: Frame, explanation?: Explanation): void {
    if (!isUnusable(frame, explanation)) return;
    const { frames = 0, seconds = 0, time = frame.time } = this.#total ?? {};
    this.#total = { frames: frames + 1, seconds: seconds + frame.duration, time: Math.min(time, frame.time) };
  }
}

function isUnusable(frame: Frame, explanation: Explanation | undefined): boolean {
  if (explanation?.cause === 'bit-error' && !frame.causedBy) return false;
  if (explanation?.cause === 'unexplained') return true;
  if (!frame.causedBy && framingOf(frame).mendedHeader?.(frame)) return false;
  // Such a frame was read with its neighbours' header, and only its own is damaged.
  const isMendable = isAdts(frame) && frame.context.streamSignature !== undefined && !frame.blocks?.at(-1)?.fault;
  return hasProblem(frame, 'damaged-frame') ? !isMendable : !!frame.causedBy && frame.crcStatus === 'mismatch';
}
