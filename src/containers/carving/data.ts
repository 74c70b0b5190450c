// Carving looks at single bytes and leaps over megabytes by turns, so it reads the file through a small cache.

import { CHUNK_BYTES, type RandomAccess } from '../../items/source.js';

const SECTOR_BYTES = 512;

export class CarvingData {
  readonly size: number;
  readonly #file: RandomAccess;
  #start = 0;
  #held: Uint8Array = new Uint8Array();

  constructor(file: RandomAccess) {
    this.#file = file;
    this.size = file.size;
  }

  /** Moves the cache to `position` if need be, and returns `length` bytes from there, or fewer at the end. */
  read(position: number, length: number): Uint8Array {
    if (!this.#holds(position, length))
      [this.#start, this.#held] = [position, this.#file.read(position, length + CHUNK_BYTES)];
    return this.peek(position, length);
  }

  /** Returns the same bytes as `read`, but leaves the cache where it is. */
  peek(position: number, length: number): Uint8Array {
    if (position >= this.size) return new Uint8Array();
    if (!this.#holds(position, length)) return this.#file.read(position, length);
    return this.#held.subarray(position - this.#start, position - this.#start + length);
  }

  /**
   * Returns the first position from `from` on whose byte is marked in `firstBytes`, and which does not start with four
   * zeros, as no unit, box or NAL unit does. It looks through one chunk, and returns its end if there is none.
   */
  nextStart(from: number, firstBytes: Uint8Array): number {
    if (!this.#holds(from, 1)) this.read(from, 1);
    const held = this.#held;
    let at = from - this.#start;
    const end = Math.min(held.length, at + CHUNK_BYTES);
    for (; at < end; at++) {
      const byte = held[at] as number;
      const startsZeros = byte === 0 && at + 3 < held.length && !held[at + 1] && !held[at + 2] && !held[at + 3];
      if (firstBytes[byte] && !startsZeros) break;
    }
    return this.#start + at;
  }

  /** Says whether the first chunk of a stretch holds as many zeros in a row as a lost disk sector leaves. */
  hasZeroedSector({ offset, length }: { offset: number; length: number }): boolean {
    let zeros = 0;
    return this.peek(offset, Math.min(length, CHUNK_BYTES)).some((byte) => {
      zeros = byte === 0 ? zeros + 1 : 0;
      return zeros === SECTOR_BYTES;
    });
  }

  #holds(position: number, length: number): boolean {
    return position >= this.#start && Math.min(position + length, this.size) <= this.#start + this.#held.length;
  }
}

/** Returns the table that `nextStart` takes, in which these byte values are marked. */
export function byteTable(values: Iterable<number>): Uint8Array {
  const table = new Uint8Array(256);
  for (const value of values) table[value] = 1;
  return table;
}
