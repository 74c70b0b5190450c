import { ELD_WINDOWS } from '../tables/eld-windows.js';
import { Dct } from './dct.js';
import type { BlockWindow } from './mdct.js';

/** This is the filter bank of ELD, whose window reaches over four blocks. One serves all channels. */
export class EldBank {
  /** A channel's overlap has this many values. */
  readonly overlapLength: number;
  readonly #dct: Dct;
  /** Sample n is the DCT's value at `#sources[n]`, times `#weights[n]`. */
  readonly #sources: Int32Array;
  readonly #weights: Float64Array;

  constructor(length: number) {
    const window = ELD_WINDOWS[length] ?? [];
    this.overlapLength = window.length;
    this.#dct = new Dct(length, -1 / length);
    // The DCT goes on with a period of four blocks: forwards, backwards and negated, negated, and backwards.
    const phaseOf = (n: number): number => (n + 4 * length - length / 4) % (4 * length);
    const quarterOf = (n: number): number => Math.floor(phaseOf(n) / length);
    this.#sources = Int32Array.from(window, (_, n) =>
      quarterOf(n) % 2 ? length - 1 - (phaseOf(n) % length) : phaseOf(n) % length,
    );
    this.#weights = Float64Array.from(window, (weight, n) => (quarterOf(n) % 3 ? -weight : weight));
  }

  synthesise(lines: Float64Array, _: BlockWindow, overlap: Float64Array, samples: Float64Array): void {
    const dct = this.#dct.run(lines);
    const sources = this.#sources;
    const weights = this.#weights;
    const { length } = dct;
    for (let n = 0; n < length; n++) samples[n] = overlap[n]! + weights[n]! * dct[sources[n]!]!;
    for (let n = length; n < weights.length; n++) overlap[n - length] = overlap[n]! + weights[n]! * dct[sources[n]!]!;
  }
}
