// The ways in which a writer can get its CRC wrong, each as a test of one frame.

import { copyOf, flipBit } from '../../bits/bytes.js';
import { solveLinear } from '../../crc/linear.js';
import { calculatorOf, modelRecord } from '../../crc/model.js';
import { ORDERINGS, type Ordering, reorder } from '../../crc/orderings.js';
import type { Match } from '../../crc/search.js';
import { adtsCrc } from '../../framings/adts/crc.js';
import { HEADER_FIELDS, type HeaderField, setField } from '../../framings/adts/header.js';
import { type FrameContent, walksCleanly } from '../../items/item.js';
import { parseFrame } from '../../read/syntax.js';
import { hex } from '../../text/numbers.js';
import type { WriterCause } from './causes.js';
import { type Coverage, coveredMessage } from './coverage.js';

/** The frames on either side, where they have CRCs. */
export interface Neighbours {
  previous?: Pick<FrameContent, 'crcChecks'> | undefined;
  next?: Pick<FrameContent, 'crcChecks'> | undefined;
}

export function neighboursOf(previous: Neighbours['previous'], next: Neighbours['next']): Neighbours {
  const checksOf = (frame: Neighbours['next']): Neighbours['next'] =>
    frame?.crcChecks.length ? { crcChecks: frame.crcChecks } : undefined;
  return { previous: checksOf(previous), next: checksOf(next) };
}

export interface Hypothesis {
  keys: WriterCause;
  fits(frame: FrameContent, neighbours: Neighbours): boolean;
  /** Whether, in a frame that fits, a stored CRC speaks for the payload. */
  vouches(neighbours: Neighbours): boolean;
  /** How many hypotheses of its kind there are. With 65536 of them, one is expected to fit any frame. */
  alternatives: number;
  /** How many stored values it would accept in one frame, if more than one. */
  valuesPerFrame?: number;
  /** The same flipped bit in scattered frames would fit too, so its frames must lie together. */
  needsRun?: boolean;
}

export const VALUES = 0x10000;

const always = (): boolean => true;
const never = (): boolean => false;

export function constantHypothesis(value: number): Hypothesis {
  return {
    keys: { cause: 'constant', value: hex(value, 4) },
    fits: (frame) => walksCleanly(frame) && frame.crcChecks.every(({ stored }) => stored === value),
    vouches: never,
    alternatives: value === 0 || value === 0xffff ? 2 : VALUES,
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
  const keeper = from === 'previous' ? 'next' : 'previous';
  const keeps = (holder: Neighbours['next'], owner: Neighbours['next']): boolean =>
    owner?.crcChecks.every(
      ({ computed }, at) => computed !== undefined && computed === holder?.crcChecks[at]?.stored,
    ) ?? false;
  return {
    keys: { cause: 'shifted', from },
    fits(frame, neighbours) {
      const other = neighbours[keeper];
      // In silence the neighbour's own CRC is this frame's too, which says nothing of a shift.
      const tells = other && other.crcChecks[0]?.computed !== frame.crcChecks[0]?.computed;
      return walksCleanly(frame) && (!other || keeps(other, frame)) && (tells || keeps(frame, neighbours[from]));
    },
    vouches: (neighbours) => neighbours[keeper] !== undefined,
    alternatives: 2,
  };
}

/** `was` is null for each frame's true length. */
export function editHypothesis(field: HeaderField, was: number | null): Hypothesis {
  const steersWalk = field === 'profile' || field === 'sampling_frequency_index';
  return {
    keys: { cause: 'edited-header', field, was },
    fits(frame) {
      const bytes = copyOf(frame.bytes);
      setField(bytes, field, was ?? bytes.length);
      if (steersWalk) return parseFrame(bytes, frame.context).crcStatus === 'ok';
      return walksCleanly(frame) && frame.crcChecks.every(({ stored, regions }) => adtsCrc(bytes, regions) === stored);
    },
    vouches: always,
    alternatives: Math.max(64, 2 ** HEADER_FIELDS[field][1]),
    needsRun: was !== null,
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

export function modelHypothesis({ model, ordering }: Match, coverage: Coverage, solutionCount = 1): Hypothesis {
  const calculate = calculatorOf(model);
  return {
    keys: { cause: 'model', model: modelRecord(model), coverage, ordering, solutionCount },
    fits: (frame) =>
      walksCleanly(frame) &&
      (coverage === 'standard' || frame.blockCount === 1) &&
      frame.crcChecks.every(
        (check) => reorder(calculate(coveredMessage(frame.bytes, check, coverage)), ordering) === check.stored,
      ),
    vouches: coverage === 'header' ? never : always,
    // In the catalogue: models, coverages and orderings. Otherwise: forms, coverages, and three free parameters.
    alternatives: model.name ? 31 * 7 * 8 : (8 * 7 * VALUES ** 3) / 2 / solutionCount,
    needsRun: model.name === null,
  };
}
