// A block holds one frame of one track, or several that are laced together.
import { bigEndian, byteAt } from '../../bits/bytes.js';
import { type Element, MAX_VINT_BYTES, vintAt, vintLength } from './ebml.js';

/** A timestamp of two bytes and a byte of flags follow the track number. */
export const BLOCK_FIELD_BYTES = 3;
const RESERVED_FLAGS = 0x70;
const LACING_FLAGS = 0x06;
const LACING = { none: 0x00, xiph: 0x02, fixed: 0x04, ebml: 0x06 };
/** A size in Xiph lacing is a sum of bytes, which goes on while they have this value. */
const XIPH_MORE = 255;

export interface BlockHeader {
  trackNumber: number;
  /** This counts in ticks from the cluster's timestamp. */
  timestamp: number;
  lacing: number;
  /** The lacing, or the only frame, starts here. */
  data: number;
}

/** The frames lie back to back from `start`. */
export interface Frames {
  start: number;
  sizes: number[];
}

/** Returns undefined if the bytes are no block's header. */
export function blockHeader(bytes: Uint8Array, { body, end }: Element): BlockHeader | undefined {
  const numberLength = vintLength(bytes, body);
  const data = body + numberLength + BLOCK_FIELD_BYTES;
  const flags = byteAt(bytes, data - 1);
  if (numberLength > MAX_VINT_BYTES || data > end || flags & RESERVED_FLAGS) return undefined;
  return {
    trackNumber: vintAt(bytes, body, numberLength),
    timestamp: (bigEndian(bytes, body + numberLength, 2) << 16) >> 16,
    lacing: flags & LACING_FLAGS,
    data,
  };
}

/** Returns the frames of a block that ends at `end`, or undefined if its lacing does not fit it. */
export function framesOf(bytes: Uint8Array, { lacing, data }: BlockHeader, end: number): Frames | undefined {
  if (lacing === LACING.none) return { start: data, sizes: [end - data] };
  const count = byteAt(bytes, data) + 1;
  if (lacing === LACING.fixed) {
    const size = (end - data - 1) / count;
    return size >= 0 && Number.isInteger(size) ? { start: data + 1, sizes: Array(count).fill(size) } : undefined;
  }
  // The last frame has no size of its own, and takes what is left.
  const { start, sizes } = (lacing === LACING.xiph ? xiphSizes : ebmlSizes)(bytes, data + 1, count - 1);
  sizes.push(sizes.reduce((left, size) => left - size, end - start));
  return sizes.every((size) => size >= 0) ? { start, sizes } : undefined;
}

function xiphSizes(bytes: Uint8Array, from: number, count: number): Frames {
  const sizes: number[] = [];
  let at = from;
  while (sizes.length < count) {
    let size = 0;
    for (; bytes[at] === XIPH_MORE; at++) size += XIPH_MORE;
    sizes.push(size + byteAt(bytes, at++));
  }
  return { start: at, sizes };
}

/** Each size after the first is a signed difference from the one before. */
function ebmlSizes(bytes: Uint8Array, from: number, count: number): Frames {
  const sizes: number[] = [];
  let at = from;
  while (sizes.length < count) {
    const length = vintLength(bytes, at);
    const [value, before] = [vintAt(bytes, at, length), sizes.at(-1)];
    const bias = 2 ** (7 * length - 1) - 1;
    sizes.push(before === undefined ? value : before + value - bias);
    at += length;
  }
  return { start: at, sizes };
}
