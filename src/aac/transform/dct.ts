import { Fft, phasors } from './fft.js';

/** Computes the DCT of type IV, C[n] = gain·Σ x[k]·cos(π/size·(n + ½)(k + ½)). Every MDCT is a folding of it. */
export class Dct {
  readonly output: Float64Array;
  readonly #fft: Fft;
  readonly #before: Float64Array;
  readonly #after: Float64Array;

  constructor(size: number, gain: number) {
    this.output = new Float64Array(size);
    this.#fft = new Fft(size / 2);
    this.#before = phasors(size / 2, (k) => (-Math.PI * (k + 0.25)) / size, gain);
    this.#after = phasors(size / 2, (n) => (-Math.PI * n) / size);
  }

  /** Transforms the values from `start` on, and returns `output`, which holds until the next call. */
  run(input: Float64Array, start = 0): Float64Array {
    const { output } = this;
    const { data, places } = this.#fft;
    const before = this.#before;
    const after = this.#after;
    const last = output.length - 1;
    for (let k = 0; k < last; k += 2) {
      const re = input[start + k]!;
      const im = input[start + last - k]!;
      const cos = before[k]!;
      const sin = before[k + 1]!;
      const place = places[k >> 1]!;
      data[place] = re * cos - im * sin;
      data[place + 1] = re * sin + im * cos;
    }
    this.#fft.run();
    for (let n = 0; n < last; n += 2) {
      const re = data[n]!;
      const im = data[n + 1]!;
      const cos = after[n]!;
      const sin = after[n + 1]!;
      output[n] = re * cos - im * sin;
      output[last - n] = -(re * sin + im * cos);
    }
    return output;
  }
}
