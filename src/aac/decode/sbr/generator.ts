import { CORE_BANDS, ROW } from '../../transform/qmf.js';
import type { SbrTables } from './tables.js';

// The generator copies low bands upward. On the way it whitens them as far as the stream asks, by linear prediction.

/** The prediction needs this many columns before the frame's first. */
export const PAST_COLUMNS = 2;
/** The target of a chirp factor is indexed by the last frame's `bs_invf_mode`, and by this frame's. */
const CHIRP_TARGETS = [
  [0, 0.6, 0.9, 0.98],
  [0.6, 0.75, 0.9, 0.98],
  [0, 0.75, 0.9, 0.98],
  [0, 0.75, 0.9, 0.98],
];
const MIN_CHIRP = 1 / 64;
const MAX_NOISE_BANDS = 5;
/** A predictor whose coefficient has this squared magnitude is not used. */
const UNSTABLE = 16;
const RELAXATION = 1.000001;

export class HighBandGenerator {
  readonly #chirps = new Float64Array(MAX_NOISE_BANDS);
  readonly #modes = new Uint8Array(MAX_NOISE_BANDS);
  /** Each low band has two complex coefficients. A bit of the mask says that they are those of this frame. */
  readonly #predictors = new Float64Array(4 * CORE_BANDS);
  #predicted = 0;
  readonly #knownColumns: number;

  /** The low band is known for this many columns from the frame's first. */
  constructor(knownColumns: number) {
    this.#knownColumns = knownColumns;
  }

  /** Takes the frame's modes of inverse filtering, which start at `first` in the list. */
  follow(modes: readonly number[], first: number, count: number): void {
    for (let band = 0; band < count; band++) {
      const mode = modes[first + band]!;
      const target = CHIRP_TARGETS[this.#modes[band]!]![mode]!;
      const last = this.#chirps[band]!;
      const chirp = last + (target - last) * (target < last ? 0.75 : 0.90625);
      this.#chirps[band] = chirp < MIN_CHIRP ? 0 : chirp;
      this.#modes[band] = mode;
    }
  }

  /** Fills the high bands of the output, in the columns from `from` to just below `to`. */
  run(low: Float64Array, output: Float64Array, { noiseEdges, sources }: SbrTables, from: number, to: number): void {
    this.#predicted = 0;
    for (let band = 0; band + 1 < noiseEdges.length; band++) {
      for (let k = noiseEdges[band]!; k < noiseEdges[band + 1]!; k++) {
        const source = sources[k]!;
        if (source >= 0) this.#copy(low, source, output, k * ROW + 2 * from, from, to, this.#chirps[band]!);
      }
    }
  }

  #copy(
    low: Float64Array,
    source: number,
    output: Float64Array,
    start: number,
    from: number,
    to: number,
    chirp: number,
  ): void {
    if (chirp > 0 && !((this.#predicted >> source) & 1)) this.#predict(low, source);
    const predictors = this.#predictors;
    const ar = chirp * predictors[4 * source]!;
    const ai = chirp * predictors[4 * source + 1]!;
    const br = chirp * chirp * predictors[4 * source + 2]!;
    const bi = chirp * chirp * predictors[4 * source + 3]!;
    let at = source * ROW + 2 * (PAST_COLUMNS + from);
    let r2 = low[at - 4]!;
    let i2 = low[at - 3]!;
    let r1 = low[at - 2]!;
    let i1 = low[at - 1]!;
    for (let target = start; target < start + 2 * (to - from); target += 2, at += 2) {
      const r0 = low[at]!;
      const i0 = low[at + 1]!;
      output[target] = r0 + ar * r1 - ai * i1 + br * r2 - bi * i2;
      output[target + 1] = i0 + ar * i1 + ai * r1 + br * i2 + bi * r2;
      r2 = r1;
      i2 = i1;
      r1 = r0;
      i1 = i0;
    }
  }

  /** This is the covariance method. Each sum is named after its two delays, and `r` and `i` are its parts. */
  #predict(low: Float64Array, band: number): void {
    const first = band * ROW + 2 * PAST_COLUMNS;
    const end = first + 2 * this.#knownColumns;
    let r01 = 0;
    let i01 = 0;
    let r02 = 0;
    let i02 = 0;
    let r11 = 0;
    for (let at = first; at < end; at += 2) {
      const re = low[at]!;
      const im = low[at + 1]!;
      const r1 = low[at - 2]!;
      const i1 = low[at - 1]!;
      const r2 = low[at - 4]!;
      const i2 = low[at - 3]!;
      r01 += re * r1 + im * i1;
      i01 += im * r1 - re * i1;
      r02 += re * r2 + im * i2;
      i02 += im * r2 - re * i2;
      r11 += r1 * r1 + i1 * i1;
    }
    // The other two sums are the same ones a column earlier, and so differ only at their ends.
    const r12 = r01 + realProduct(low, first - 2, first - 4) - realProduct(low, end - 2, end - 4);
    const i12 = i01 + imaginaryProduct(low, first - 2, first - 4) - imaginaryProduct(low, end - 2, end - 4);
    const r22 = r11 + realProduct(low, first - 4, first - 4) - realProduct(low, end - 4, end - 4);
    const determinant = r22 * r11 - (r12 * r12 + i12 * i12) / RELAXATION;
    const br = determinant && (r01 * r12 - i01 * i12 - r02 * r11) / determinant;
    const bi = determinant && (r01 * i12 + i01 * r12 - i02 * r11) / determinant;
    const ar = r11 && -(r01 + br * r12 + bi * i12) / r11;
    const ai = r11 && -(i01 + bi * r12 - br * i12) / r11;
    const isStable = ar * ar + ai * ai < UNSTABLE && br * br + bi * bi < UNSTABLE;
    const predictors = this.#predictors;
    predictors[4 * band] = isStable ? ar : 0;
    predictors[4 * band + 1] = isStable ? ai : 0;
    predictors[4 * band + 2] = isStable ? br : 0;
    predictors[4 * band + 3] = isStable ? bi : 0;
    this.#predicted |= 1 << band;
  }
}

/** These two give the parts of the value at `a` times the conjugate of that at `b`. */
function realProduct(values: Float64Array, a: number, b: number): number {
  return values[a]! * values[b]! + values[a + 1]! * values[b + 1]!;
}

function imaginaryProduct(values: Float64Array, a: number, b: number): number {
  return values[a + 1]! * values[b]! - values[a]! * values[b + 1]!;
}
