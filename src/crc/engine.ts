// This CRC register of 8 to 16 bits takes ranges of bits. Packages take only whole bytes, and the ADTS and SBR CRCs
// cover ranges that are not byte-aligned.
import { bitsAt, byteAt } from '../bits/bytes.js';

export class CrcEngine {
  readonly #poly: number;
  /** A narrower register is kept at the top of 16 bits, so that one table form serves all widths. */
  readonly #shift: number;
  readonly #table = new Uint16Array(256);

  constructor(poly: number, width = 16) {
    this.#shift = 16 - width;
    this.#poly = poly << this.#shift;
    for (let byte = 0; byte < 256; byte++) this.#table[byte] = this.#step(0, byte, 8);
  }

  /** Returns the register after `width` bits of `bytes` from bit `from`, most significant first. */
  feed(register: number, bytes: Uint8Array, from: number, width: number): number {
    const table = this.#table;
    const offset = 8 - (from & 7);
    const end = (from >>> 3) + (width >>> 3);
    let state = register << this.#shift;
    let pair = byteAt(bytes, from >>> 3);
    for (let at = (from >>> 3) + 1; at <= end; at++) {
      pair = (pair << 8) | byteAt(bytes, at);
      state = ((state << 8) & 0xffff) ^ (table[((state >>> 8) ^ (pair >>> offset)) & 0xff] ?? 0);
    }
    const rest = width & 7;
    if (rest) state = this.#step(state, bitsAt(bytes, from + width - rest, rest), rest);
    return state >>> this.#shift;
  }

  feedZeros(register: number, width: number): number {
    let state = register << this.#shift;
    for (let left = width >>> 3; left > 0; left--) state = ((state << 8) & 0xffff) ^ (this.#table[state >>> 8] ?? 0);
    return this.#step(state, 0, width & 7) >>> this.#shift;
  }

  #step(register: number, value: number, width: number): number {
    let state = register ^ (value << (16 - width));
    for (let left = width; left > 0; left--) state = ((state << 1) & 0xffff) ^ (state & 0x8000 ? this.#poly : 0);
    return state;
  }
}
