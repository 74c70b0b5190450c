// Finds the audio in the packets of one PID. A PES header may itself span packets.
import { byteAt, spells } from '../../../bits/bytes.js';

const FIXED_HEADER_BYTES = 9;

export class PesReader {
  /** The bytes of the last payload that are audio. */
  from = 0;
  to = 0;
  /** Of the last PES packet. */
  streamId = 0;
  isScrambled = false;
  readonly #header = new Uint8Array(FIXED_HEADER_BYTES);
  /** Bytes of the PES packet so far; undefined before the first one starts. */
  #seen: number | undefined;
  #audioStart = 0;
  #end = 0;

  /** After lost packets the lengths mean nothing, but what follows is most likely audio. */
  skipLoss(): void {
    if (this.#seen === undefined) return;
    [this.#seen, this.#audioStart, this.#end] = [FIXED_HEADER_BYTES, 0, Number.POSITIVE_INFINITY];
  }

  add(bytes: Uint8Array, from: number, to: number, startsUnit: boolean): void {
    const seen = startsUnit ? 0 : this.#seen;
    [this.from, this.to] = [to, to];
    if (seen === undefined) return;
    this.#seen = seen + to - from;
    if (seen < FIXED_HEADER_BYTES) {
      this.#header.set(bytes.subarray(from, Math.min(to, from + FIXED_HEADER_BYTES - seen)), seen);
      if (this.#seen < FIXED_HEADER_BYTES) return;
      this.#readHeader();
    }
    this.from = Math.min(to, from + Math.max(0, this.#audioStart - seen));
    this.to = Math.max(this.from, Math.min(to, from + this.#end - seen));
  }

  #readHeader(): void {
    const header = this.#header;
    const isPes = spells(header, 0, '\0\0\x01');
    const length = (byteAt(header, 4) << 8) | byteAt(header, 5);
    this.streamId = isPes ? byteAt(header, 3) : 0;
    this.isScrambled = isPes && (byteAt(header, 6) & 0xf0) > 0x80 && (byteAt(header, 6) & 0xc0) === 0x80;
    // What does not open as a PES packet is handed on whole, for the framing to judge.
    this.#audioStart = isPes ? FIXED_HEADER_BYTES + byteAt(header, 8) : 0;
    this.#end = isPes && length ? 6 + length : Number.POSITIVE_INFINITY;
  }
}
