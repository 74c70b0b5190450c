import { clamp } from '../../text/numbers.js';
import { paddedBlock } from '../silence.js';

// This file sets the price of a bit for each block. Quality is steadiest at a steady price, so a constant bit rate lets the
// reservoir take up what it can, and moves the price only as far as that needs.

/** A block is coded at the price that is asked, and its bits are foreseen without coding it. */
export interface PendingBlock {
  estimatedBits(price: number): number;
  write(price: number): Uint8Array;
}

export interface RateControl {
  /** The choices that come before quantising are made for this price. */
  readonly usualPrice: number;
  /** The reservoir holds this many bits after the last block. A variable bit rate has none. */
  readonly reserve: number | undefined;
  code(block: PendingBlock): Uint8Array;
}

/** All of these count bits of one block, without its share of the framing. */
export interface Budget {
  mean: number;
  max: number;
  reservoir: number;
}

/** A level is the logarithm of a price to base 2, so one more allows 3 dB more noise. */
const MIN_LEVEL = -24;
const MAX_LEVEL = 24;
const FIRST_LEVEL = -5;
const SEARCH_STEPS = 10;
/** The reservoir is kept this full, since an attack needs more bits than a pause saves. */
const USUAL_FILL = 0.7;
/** The level rises by this much as the reservoir goes from full to empty. */
const STIFFNESS = 2;
/** One block may plan to take this share of the reservoir. */
const MAX_DRAW = 0.7;
/** The usual level, and the correction of the estimate, move this far towards those of each block. */
const LEVEL_PACE = 0.05;
const CORRECTION_PACE = 0.3;
/** A block that would need more than this share of fill is coded once more. */
const MAX_FILL = 0.1;

export function steadyQuality(price: number, maxBits: number): RateControl {
  return { usualPrice: price, reserve: undefined, code: (block) => writeWithin(block, Math.log2(price), maxBits) };
}

export class ConstantRate implements RateControl {
  reserve: number;
  readonly #budget: Budget;
  #usualLevel = FIRST_LEVEL;
  #blocks = 0;
  /** The true bits have been this many times the estimate. */
  #correction = 1;

  constructor(budget: Budget) {
    this.#budget = budget;
    this.reserve = budget.reservoir;
  }

  get usualPrice(): number {
    return 2 ** this.#usualLevel;
  }

  code(block: PendingBlock): Uint8Array {
    const { mean, max, reservoir } = this.#budget;
    const most = Math.min(max, this.reserve + mean);
    const least = this.reserve + mean - reservoir;
    let level = this.#levelFor(block, least);
    let bytes = writeWithin(block, level, most);
    if (8 * bytes.length < (1 - MAX_FILL) * least && level > MIN_LEVEL) {
      this.#correct(block, level, bytes, 1);
      level = this.#levelFor(block, least);
      bytes = writeWithin(block, level, most);
    }
    // A block that cannot use its bits, as in a pause, says nothing of what the sound needs.
    if (level > MIN_LEVEL) {
      this.#correct(block, level, bytes, CORRECTION_PACE);
      this.#usualLevel += Math.max(LEVEL_PACE, 1 / ++this.#blocks) * (level - this.#usualLevel);
    }
    if (8 * bytes.length < least) bytes = paddedBlock(bytes, Math.ceil(least / 8))!;
    this.reserve += mean - 8 * bytes.length;
    return bytes;
  }

  /** Finds the level that agrees with how full it would leave the reservoir. */
  #levelFor(block: PendingBlock, least: number): number {
    const { mean, max, reservoir } = this.#budget;
    const most = Math.min(max, mean + MAX_DRAW * this.reserve);
    let [low, high] = [MIN_LEVEL, MAX_LEVEL];
    for (let step = 0; step < SEARCH_STEPS; step++) {
      const level = (low + high) / 2;
      const bits = this.#correction * block.estimatedBits(2 ** level);
      const lack = USUAL_FILL - (this.reserve + mean - bits) / reservoir;
      if (bits > most || (bits > least && level < this.#usualLevel + STIFFNESS * lack)) low = level;
      else high = level;
    }
    return low === MIN_LEVEL ? low : high;
  }

  #correct(block: PendingBlock, level: number, { length }: Uint8Array, pace: number): void {
    const correction = clamp((8 * length) / block.estimatedBits(2 ** level), 1 / 4, 4);
    this.#correction += pace * (correction - this.#correction);
  }
}

/** Raises the price, ever faster, until the block fits. At worst it is left without lines. */
function writeWithin(block: PendingBlock, level: number, maxBits: number): Uint8Array {
  for (let rise = 0; ; rise = 1.5 * rise + 0.2) {
    const bytes = block.write(2 ** (level + rise));
    if (8 * bytes.length <= maxBits) return bytes;
  }
}
