import type { CrcEngine } from './engine.js';

// Feeding a zero multiplies a CRC register by x, which only permutes its 65536 values. With the cycles of that permutation
// at hand, any number of zeros is one look-up, and so is taking them back.

const VALUES = 0x10000;

export class Orbits {
  /** This holds the cycles one after another. The other three give, for each value, its place there and its cycle. */
  readonly #cycles = new Uint16Array(VALUES);
  readonly #places = new Int32Array(VALUES);
  readonly #starts = new Int32Array(VALUES);
  readonly #lengths = new Int32Array(VALUES);

  constructor(engine: CrcEngine) {
    for (let first = 0, end = 0; first < VALUES; first++) {
      if (this.#lengths[first]) continue;
      const start = end;
      for (let value = first; end === start || value !== first; value = engine.feedZeros(value, 1)) {
        this.#places[value] = end - start;
        this.#cycles[end++] = value;
      }
      for (const value of this.#cycles.subarray(start, end))
        [this.#starts[value], this.#lengths[value]] = [start, end - start];
    }
  }

  /** Returns the register after so many zeros or, if their number is negative, before them. */
  shift(register: number, zeros: number): number {
    const length = this.#lengths[register] as number;
    const place = ((this.#places[register] as number) + zeros) % length;
    return this.#cycles[(this.#starts[register] as number) + (place < 0 ? place + length : place)] as number;
  }

  /** Returns how many zeros turn the register 1 into this one, which must lie in the same cycle. */
  log(register: number): number {
    return (this.#places[register] as number) - (this.#places[1] as number);
  }
}
