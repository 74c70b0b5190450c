import { EIGHT_SHORT_SEQUENCE, LONG_START_SEQUENCE, LONG_STOP_SEQUENCE } from '../syntax/ics-info.js';
import { Dct } from './dct.js';
import { kaiserBesselSlope, paddedSlope, sineSlope } from './windows.js';

// This is the filter bank of every object type but ELD, in both directions. Lines and samples are on the standard's scale.

/** A block's window rises in the shape of the block before, and falls in its own. */
export interface BlockWindow {
  sequence: number;
  shape: number;
  previousShape: number;
}

export const SHORT_WINDOWS = 8;
const LONG_ALPHA = 4;
const SHORT_ALPHA = 6;
/** Blocks up to this length are those of LD, whose second shape has a low overlap. */
const MAX_LOW_DELAY_LENGTH = 512;

/** It keeps nothing from block to block, so one serves all channels. */
export class Mdct {
  readonly #length: number;
  readonly #shortLength: number;
  readonly #long: Dct;
  readonly #short: Dct | undefined;
  /** These are indexed by `window_shape`. The steep slopes are the short ones, padded to the length of a block. */
  readonly #longSlopes: Float64Array[];
  readonly #shortSlopes: Float64Array[];
  readonly #steepSlopes: Float64Array[];
  readonly #scratch: Float64Array;

  constructor(length: number) {
    const isLowDelay = length <= MAX_LOW_DELAY_LENGTH;
    const short = length / SHORT_WINDOWS;
    this.#length = length;
    this.#shortLength = short;
    this.#long = new Dct(length, 1 / length);
    this.#short = isLowDelay ? undefined : new Dct(short, 1 / short);
    this.#longSlopes = [
      sineSlope(length),
      isLowDelay ? paddedSlope(sineSlope(length / 4), length) : kaiserBesselSlope(length, LONG_ALPHA),
    ];
    this.#shortSlopes = [sineSlope(short), kaiserBesselSlope(short, SHORT_ALPHA)];
    this.#steepSlopes = this.#shortSlopes.map((slope) => paddedSlope(slope, length));
    this.#scratch = new Float64Array(2 * length);
  }

  /** Turns a block's lines into samples. `overlap` holds what the block before has left, and then what this one leaves. */
  synthesise(lines: Float64Array, window: BlockWindow, overlap: Float64Array, samples: Float64Array): void {
    if (window.sequence === EIGHT_SHORT_SEQUENCE) this.#synthesiseShort(lines, window, overlap, samples);
    else unfold(this.#long.run(lines), this.#rising(window), this.#falling(window), overlap, samples, 0);
  }

  /** Turns the samples of two blocks into the lines of one. */
  analyse(samples: Float64Array, window: BlockWindow, lines: Float64Array): void {
    const isShort = window.sequence === EIGHT_SHORT_SEQUENCE;
    const dct = isShort ? this.#short! : this.#long;
    const size = dct.output.length;
    for (let at = 0; at < this.#length; at += size) {
      const rising = isShort ? this.#shortSlopes[at ? window.shape : window.previousShape]! : this.#rising(window);
      const falling = isShort ? this.#shortSlopes[window.shape]! : this.#falling(window);
      fold(samples, (this.#length - size) / 2 + at, rising, falling, this.#scratch);
      const transformed = dct.run(this.#scratch);
      for (let line = 0; line < size; line++) lines[at + line] = 2 * size * transformed[line]!;
    }
  }

  #rising({ sequence, previousShape }: BlockWindow): Float64Array {
    return (sequence === LONG_STOP_SEQUENCE ? this.#steepSlopes : this.#longSlopes)[previousShape]!;
  }

  #falling({ sequence, shape }: BlockWindow): Float64Array {
    return (sequence === LONG_START_SEQUENCE ? this.#steepSlopes : this.#longSlopes)[shape]!;
  }

  #synthesiseShort(lines: Float64Array, window: BlockWindow, overlap: Float64Array, samples: Float64Array): void {
    const [length, short, both] = [this.#length, this.#shortLength, this.#scratch.fill(0)];
    const flat = (length - short) / 2;
    const falling = this.#shortSlopes[window.shape]!;
    // What each window leaves for the next is kept in the place where the last one's belongs.
    const tail = both.subarray(flat + length, flat + length + short);
    for (let at = 0; at < length; at += short) {
      const rising = at ? falling : this.#shortSlopes[window.previousShape]!;
      unfold(this.#short!.run(lines, at), rising, falling, tail, both, flat + at);
    }
    for (let n = 0; n < length; n++) {
      samples[n] = overlap[n]! + both[n]!;
      overlap[n] = both[length + n]!;
    }
  }
}

/** The upper half of a DCT unfolds into the window's first half, and the lower into its second. */
function unfold(
  dct: Float64Array,
  rising: Float64Array,
  falling: Float64Array,
  overlap: Float64Array,
  samples: Float64Array,
  start: number,
): void {
  const half = dct.length >> 1;
  for (let n = 0, mirror = dct.length - 1; n < half; n++, mirror--) {
    const first = dct[half + n]!;
    const second = -dct[half - 1 - n]!;
    samples[start + n] = overlap[n]! + first * rising[n]!;
    samples[start + mirror] = overlap[mirror]! - first * rising[mirror]!;
    overlap[n] = second * falling[mirror]!;
    overlap[mirror] = second * falling[n]!;
  }
}

function fold(
  samples: Float64Array,
  start: number,
  rising: Float64Array,
  falling: Float64Array,
  folded: Float64Array,
): void {
  const half = rising.length >> 1;
  const middle = start + rising.length;
  for (let n = 0, mirror = rising.length - 1; n < half; n++, mirror--) {
    folded[half + n] = samples[start + n]! * rising[n]! - samples[start + mirror]! * rising[mirror]!;
    folded[half - 1 - n] = -samples[middle + n]! * falling[mirror]! - samples[middle + mirror]! * falling[n]!;
  }
}
