// A hypothesis is one way in which a writer can get its CRC wrong, in the form of a test of one frame.

import { copyOf, flipBit } from '../../bits/bytes.js';
import { solveLinear } from '../../crc/linear.js';
import { ORDERINGS, type Ordering, reorder } from '../../crc/orderings.js';
import { adtsCrc } from '../../framings/adts/crc.js';
import { HEADER_FIELDS } from '../../framings/adts/header.js';
import { type FrameContent, walksCleanly } from '../../items/item.js';
import { hex } from '../../text/numbers.js';
import type { WriterCause } from './causes.js';
import type { Recipe } from './recipes/recipe.js';
import type { Neighbours } from './suspect.js';

export interface Hypothesis {
  keys: WriterCause;
  /** An ADTS muxer with this fault makes its CRCs by this recipe. */
  recipe?: Recipe;
  fits(frame: FrameContent, neighbours: Neighbours): boolean;
  /** Says whether, in a frame that fits, a stored CRC still shows that the payload is as it was written. */
  vouches(neighbours: Partial<Record<keyof Neighbours, object | undefined>>): boolean;
  /** This is the number of hypotheses of its kind. With 65536 of them, one is expected to fit any frame. */
  alternatives: number;
  /** This is the number of stored values that it would accept in one frame, if that is more than one. */
  valuesPerFrame?: number;
  /** This is set where the same flipped bit in scattered frames would fit too, so that the frames must lie together. */
  needsRun?: boolean;
}

/** A 16-bit CRC can take this many values. */
export const CRC_VALUES = 0x10000;
const always = (): boolean => true;
const never = (): boolean => false;

export function constantHypothesis(value: number): Hypothesis {
  return {
    keys: { cause: 'constant', value: hex(value, 4) },
    fits: (frame) => walksCleanly(frame) && frame.crcChecks.every(({ stored }) => stored === value),
    vouches: never,
    alternatives: value === 0 || value === 0xffff ? 2 : CRC_VALUES,
  };
}

export function orderingHypothesis(ordering: Ordering): Hypothesis {
  return {
    keys: { cause: 'ordering', ordering },
    fits: (frame) =>
      walksCleanly(frame) &&
      frame.crcChecks.every(({ stored, computed = -1 }) => reorder(stored, ordering) === computed),
    vouches: always,
    alternatives: ORDERINGS.length,
  };
}

/** Each frame carries the CRC of the frame `from`, so its own is with the neighbour on the other side. */
export function shiftedHypothesis(from: keyof Neighbours): Hypothesis {
  const holderSide = from === 'previous' ? 'next' : 'previous';
  const storesCrcOf = (holder: Neighbours['next'], owner: Neighbours['next']): boolean =>
    owner?.crcChecks.every(
      ({ computed }, at) => computed !== undefined && computed === holder?.crcChecks[at]?.stored,
    ) ?? false;
  return {
    keys: { cause: 'shifted', from },
    fits(frame, neighbours) {
      const other = neighbours[holderSide];
      // In silence the neighbour's own CRC is this frame's too, which says nothing of a shift.
      const neighbourDiffers = other && other.crcChecks[0]?.computed !== frame.crcChecks[0]?.computed;
      return (
        walksCleanly(frame) &&
        (!other || storesCrcOf(other, frame)) &&
        (neighbourDiffers || storesCrcOf(frame, neighbours[from]))
      );
    },
    vouches: (neighbours) => neighbours[holderSide] !== undefined,
    alternatives: 2,
  };
}

/** The fullness differs from frame to frame, so what it was is solved for in each: the CRC is linear in its 11 bits. */
export function fullnessHypothesis(): Hypothesis {
  const [first, width] = HEADER_FIELDS.buffer_fullness;
  return {
    keys: { cause: 'edited-header', field: 'buffer_fullness', was: null },
    fits(frame) {
      const [check, ...others] = frame.crcChecks;
      if (!check || !walksCleanly(frame) || others.some(({ stored, computed }) => stored !== computed)) return false;
      const bytes = copyOf(frame.bytes);
      const columns = Array.from({ length: width }, (_, at) => {
        flipBit(bytes, first + at);
        return BigInt(adtsCrc(bytes, check.regions) ^ (check.computed ?? 0));
      });
      return solveLinear(columns, BigInt(check.stored ^ (check.computed ?? 0))) !== undefined;
    },
    vouches: always,
    alternatives: 1,
    valuesPerFrame: 2 ** width,
    needsRun: true,
  };
}
