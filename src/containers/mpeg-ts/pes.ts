// This file finds the audio in the PES packets of one PID. A PES header may itself span transport packets.
import { bigEndian, byteAt, spells } from '../../bits/bytes.js';

const FIXED_HEADER_BYTES = 9;
/** The presentation timestamp (PTS) follows the fixed header, if the header flags one. */
export const PTS_BYTES = 5;
const PTS_FLAG = 0x80;
/** The optional PES header opens with the bits 10, and PES_scrambling_control follows them. */
const MARKER_MASK = 0xc0;
const MARKER_BITS = 0x80;
const SCRAMBLING_CONTROL = 0x30;
export const PTS_TICKS_PER_SECOND = 90_000;

/** Reads a timestamp, in seconds. Its 33 bits come in pieces of 3, 15 and 15, each followed by a marker bit. */
export function ptsAt(bytes: Uint8Array, at: number): number {
  const high = (byteAt(bytes, at) >>> 1) & 7;
  const [middle, low] = [bigEndian(bytes, at + 1, 2) >>> 1, bigEndian(bytes, at + 3, 2) >>> 1];
  return (high * 2 ** 30 + middle * 2 ** 15 + low) / PTS_TICKS_PER_SECOND;
}

export class PesReader {
  /** The audio of the last payload lies from `from` to before `to`. */
  from = 0;
  to = 0;
  /** This is the stream_id of the last PES packet, or 0 if it had no start code. */
  streamId = 0;
  isScrambled = false;
  /** The last payload held the first audio byte of a PES packet. */
  startsAudio = false;
  readonly #header = new Uint8Array(FIXED_HEADER_BYTES + PTS_BYTES);
  /** This many bytes of the PES packet have arrived. It is undefined before the first packet starts. */
  #seen: number | undefined;
  #audioStart = 0;
  #end = 0;

  /** This is the PTS of the current PES packet in seconds, if it has one. It wraps around after 2^33 ticks. */
  get timestamp(): number | undefined {
    const header = this.#header;
    if (this.#audioStart < header.length || !(byteAt(header, 7) & PTS_FLAG)) return undefined;
    return ptsAt(header, FIXED_HEADER_BYTES);
  }

  get hasStarted(): boolean {
    return this.#seen !== undefined;
  }

  /** Says whether the length of the current packet promises more than has come. */
  get isUnfinished(): boolean {
    return Number.isFinite(this.#end) && (this.#seen ?? 0) < this.#end;
  }

  /** Takes all up to the next PES header for audio, since the lengths mean nothing after lost packets. */
  skipLoss(): void {
    [this.#seen, this.#audioStart, this.#end] = [FIXED_HEADER_BYTES, 0, Number.POSITIVE_INFINITY];
  }

  add(bytes: Uint8Array, from: number, to: number, startsUnit: boolean): void {
    const seen = startsUnit ? 0 : this.#seen;
    [this.from, this.to] = [to, to];
    if (seen === undefined) return;
    this.#seen = seen + to - from;
    const header = this.#header;
    if (seen < header.length) header.set(bytes.subarray(from, Math.min(to, from + header.length - seen)), seen);
    if (this.#seen < FIXED_HEADER_BYTES) return;
    if (seen < FIXED_HEADER_BYTES) this.#readHeader();
    this.startsAudio = seen <= this.#audioStart;
    this.from = Math.min(to, from + Math.max(0, this.#audioStart - seen));
    this.to = Math.max(this.from, Math.min(to, from + this.#end - seen));
  }

  #readHeader(): void {
    const header = this.#header;
    const isPes = spells(header, 0, '\0\0\x01');
    const length = (byteAt(header, 4) << 8) | byteAt(header, 5);
    this.streamId = isPes ? byteAt(header, 3) : 0;
    const flags = byteAt(header, 6);
    const hasOptionalHeader = isPes && (flags & MARKER_MASK) === MARKER_BITS;
    this.isScrambled = hasOptionalHeader && (flags & SCRAMBLING_CONTROL) !== 0;
    // What does not open as a PES packet is handed on whole, for the framing to judge.
    this.#audioStart = isPes ? FIXED_HEADER_BYTES + byteAt(header, 8) : 0;
    this.#end = isPes && length ? 6 + length : Number.POSITIVE_INFINITY;
  }
}
