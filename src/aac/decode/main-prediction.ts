import type { AudioConfig } from '../config.js';
import type { ScaledChannel } from '../spectrum/scaling.js';
import { RESET_GROUPS } from '../syntax/prediction.js';
import { NOISE_HCB } from '../syntax/section-data.js';
import { BAND_TABLES } from '../tables/bands.js';

// The Main profile predicts each line from its last two values. Encoder and decoder adapt their predictors alike, so
// the arithmetic is that of 32-bit floats, and the state is rounded to 16 bits exactly as the standard says.

const ATTENUATION = 61 / 64;
const FORGETTING = 29 / 32;
/** A line's state has a value, a correlation and a variance for each of the two stages of its lattice. */
const [VALUE, CORRELATION, VARIANCE] = [0, 2, 4];
const FRESH_STATE = [0, 0, 0, 0, 1, 1];

const { fround } = Math;
const FLOAT = new Float32Array(1);
const FLOAT_BITS = new Int32Array(FLOAT.buffer);

/** Keeps the upper 16 bits of a float, after adding `carry` to the lower ones. `toEven` breaks a tie that way. */
function upperHalf(value: number, carry = 0, toEven = 0): number {
  FLOAT[0] = value;
  FLOAT_BITS[0] = (FLOAT_BITS[0]! + carry + ((FLOAT_BITS[0]! >>> 16) & toEven)) & 0xffff0000;
  return FLOAT[0];
}

export class MainPredictor {
  readonly #bands: number;
  readonly #lines: number;
  readonly #state: Float32Array;

  constructor({ samplingFrequencyIndex, samplesPerBlock }: AudioConfig) {
    this.#bands = BAND_TABLES[samplingFrequencyIndex]?.predictionMaxBand ?? 0;
    this.#lines = samplesPerBlock;
    this.#state = new Float32Array(samplesPerBlock * FRESH_STATE.length);
    this.reset();
  }

  /** Adds the prediction to the bands that use it. Every predictor learns from its line, used or not. */
  apply({ coded: { info, bands }, lines }: ScaledChannel): void {
    const { short, edges, prediction } = info;
    if (short) {
      this.reset();
      return;
    }
    for (let sfb = 0; sfb < Math.min(this.#bands, edges.length - 1); sfb++) {
      if (bands[sfb]?.codebook === NOISE_HCB) this.reset(edges[sfb], edges[sfb + 1]);
      else
        for (let line = edges[sfb]!; line < edges[sfb + 1]!; line++) this.#predict(lines, line, prediction?.used[sfb]);
    }
    if (prediction?.resetGroup) this.reset(prediction.resetGroup - 1, this.#lines, RESET_GROUPS);
  }

  reset(from = 0, to = this.#lines, step = 1): void {
    for (let line = from; line < to; line += step) this.#state.set(FRESH_STATE, line * FRESH_STATE.length);
  }

  #predict(lines: Float64Array, line: number, isUsed = false): void {
    const state = this.#state;
    const at = line * FRESH_STATE.length;
    const [r0, k0] = [state[at + VALUE]!, this.#coefficient(at)];
    const first = fround(k0 * r0);
    if (isUsed)
      lines[line] =
        fround(lines[line]!) + upperHalf(first + fround(this.#coefficient(at + 1) * state[at + 1 + VALUE]!), 0x8000);
    const x = fround(lines[line]!);
    this.#adapt(at, x);
    this.#adapt(at + 1, fround(x - first));
    state[at + 1 + VALUE] = upperHalf(ATTENUATION * fround(r0 - fround(k0 * x)));
    state[at + VALUE] = upperHalf(ATTENUATION * x);
  }

  #coefficient(stage: number): number {
    const variance = this.#state[stage + VARIANCE]!;
    return variance > 1 ? fround(this.#state[stage + CORRELATION]! * upperHalf(ATTENUATION / variance, 0x7fff, 1)) : 0;
  }

  #adapt(stage: number, error: number): void {
    const state = this.#state;
    const value = state[stage + VALUE]!;
    const energy = fround(fround(value * value) + fround(error * error)) / 2;
    state[stage + CORRELATION] = upperHalf(fround(FORGETTING * state[stage + CORRELATION]!) + fround(value * error));
    state[stage + VARIANCE] = upperHalf(fround(FORGETTING * state[stage + VARIANCE]!) + energy);
  }
}
