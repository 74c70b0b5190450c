import type { BitReader } from './bit-reader.js';

/** A codebook is a complete prefix code. Entry i is `codewords[i]`, written in `lengths[i]` bits. */
export interface Codebook {
  lengths: readonly number[];
  codewords: readonly number[];
}

/** Codewords up to this length take one look-up. Longer ones are rare by construction, and are searched. */
const TABLE_BITS = 12;

/**
 * A decoder finds codewords. A match packs an entry's index and length into one number, so that nothing is allocated.
 */
export class HuffmanDecoder {
  readonly #table = new Uint16Array(1 << TABLE_BITS);
  readonly #long: { codeword: number; match: number }[] = [];

  constructor({ lengths, codewords }: Codebook) {
    lengths.forEach((length, index) => {
      const codeword = codewords[index] ?? 0;
      const match = (index << 5) | length;
      const spare = TABLE_BITS - length;
      if (spare >= 0) this.#table.fill(match, codeword << spare, (codeword + 1) << spare);
      else this.#long.push({ codeword, match });
    });
    this.#long.sort((a, b) => matchLength(a.match) - matchLength(b.match));
  }

  /** Returns the match for the codeword at the top of a 32-bit window. */
  match(window: number): number {
    return this.#table[window >>> (32 - TABLE_BITS)] || this.#search(window);
  }

  /** Moves past `count` codewords whose values are not needed. */
  skip(bits: BitReader, count: number): void {
    let position = bits.position;
    for (let left = count; left > 0; left--) position += matchLength(this.match(bits.window(position)));
    bits.seek(position);
  }

  #search(window: number): number {
    for (const entry of this.#long)
      if (window >>> (32 - matchLength(entry.match)) === entry.codeword) return entry.match;
    return 0;
  }
}

export function matchIndex(match: number): number {
  return match >>> 5;
}

export function matchLength(match: number): number {
  return match & 31;
}
