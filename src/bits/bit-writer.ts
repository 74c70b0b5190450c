import { bitsAt, byteAt } from './bytes.js';

/** A bit writer writes fields, most significant bit first. */
export class BitWriter {
  position = 0;
  #bytes = new Uint8Array(64);

  /** Writes the low `width` bits of `value`, up to 32. */
  write(value: number, width: number): this {
    this.#reserve(width);
    for (let left = width; left > 0; ) {
      const room = 8 - (this.position & 7);
      const take = Math.min(room, left);
      left -= take;
      const at = this.position >>> 3;
      this.#bytes[at] = byteAt(this.#bytes, at) | (((value >>> left) & ((1 << take) - 1)) << (room - take));
      this.position += take;
    }
    return this;
  }

  zeros(width: number): this {
    this.#reserve(width);
    this.position += width;
    return this;
  }

  /** Copies `width` bits of `source`, starting at its bit `from`. */
  copy(source: Uint8Array, from = 0, width: number = source.length * 8 - from): this {
    this.#reserve(width);
    const whole = width >>> 3;
    const shift = this.position & 7;
    const bytes = this.#bytes;
    let at = this.position >>> 3;
    if (shift === 0 && (from & 7) === 0) {
      bytes.set(source.subarray(from >>> 3, (from >>> 3) + whole), at);
    } else {
      for (let index = 0; index < whole; index++) {
        const byte = bitsAt(source, from + index * 8, 8);
        bytes[at] = byteAt(bytes, at) | (byte >>> shift);
        bytes[++at] = byte << (8 - shift);
      }
    }
    this.position += whole * 8;
    return this.write(bitsAt(source, from + whole * 8, width & 7), width & 7);
  }

  /** Pads with zeros to a whole number of bytes counted from `origin`. */
  align(origin = 0): this {
    return this.zeros((origin - this.position) & 7);
  }

  /** Returns what was written, with the last byte padded by zeros. */
  finish(): Uint8Array {
    return this.#bytes.slice(0, (this.position + 7) >>> 3);
  }

  #reserve(width: number): void {
    const needed = ((this.position + width) >>> 3) + 1;
    if (needed <= this.#bytes.length) return;
    const larger = new Uint8Array(Math.max(needed, this.#bytes.length * 2));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
