import { BitWriter } from '../bits/bit-writer.js';
import { bitsAt } from '../bits/bytes.js';
import { type Block, ELEMENT_NAMES, type ElementName, isChannelElement } from './block.js';
import { FILL_BYTE } from './syntax/fill-element.js';

export interface ChannelElement {
  name: ElementName;
  tag: number;
}

export const GLOBAL_GAIN = 100;
/** An empty channel stream has 11 bits of ics_info (a long window with `max_sfb` 0) and three tool flags, all zero. */
export const ICS_INFO_BITS = 11;
export const TOOL_FLAG_BITS = 3;
const EMPTY_STREAM_BITS = ICS_INFO_BITS + TOOL_FLAG_BITS;
export const MS_MASK_PRESENT_BITS = 2;
const ID_BITS = 3;

const FILL_COUNT_BITS = 4;
const FILL_COUNT_ESCAPE = 15;
const MAX_FILL_BYTES = 269;
/** This byte holds the extension type EXT_FILL_DATA and its `fill_nibble`. */
const FILL_DATA_START = 0x10;

/** Returns the channel elements of a block with their instance tags. `bytes` is the frame that holds the block. */
export function channelElementsOf(bytes: Uint8Array, { elements }: Block): ChannelElement[] {
  return elements
    .filter(({ name }) => isChannelElement(name))
    .map(({ name, start }) => ({ name, tag: bitsAt(bytes, start, 4) }));
}

export function silentBlock(elements: readonly ChannelElement[]): Uint8Array {
  const writer = new BitWriter();
  for (const { name, tag } of elements) {
    writer.write(ELEMENT_NAMES.indexOf(name), 3).write(tag, 4);
    // A pair has no common window here, and so two whole channel streams.
    if (name === 'CPE') writer.zeros(1).write(GLOBAL_GAIN, 8).zeros(EMPTY_STREAM_BITS);
    writer.write(GLOBAL_GAIN, 8).zeros(EMPTY_STREAM_BITS);
  }
  return writer.write(ELEMENT_NAMES.indexOf('END'), 3).finish();
}

/**
 * Returns a silent block of exactly `length` bytes, or undefined if none is that small. Fill elements take up the room,
 * since some decoders reject bytes after END.
 */
export function silentBlockOfSize(elements: readonly ChannelElement[], length: number): Uint8Array | undefined {
  const writer = new BitWriter();
  for (const { name, tag } of elements) {
    writer.write(ELEMENT_NAMES.indexOf(name), ID_BITS).write(tag, 4);
    // Only with a common window is a pair as small as the smallest that encoders write.
    if (name !== 'CPE') writer.write(GLOBAL_GAIN, 8).zeros(EMPTY_STREAM_BITS);
    else {
      writer.write(1, 1).zeros(ICS_INFO_BITS + MS_MASK_PRESENT_BITS);
      writer.write(GLOBAL_GAIN, 8).zeros(TOOL_FLAG_BITS).write(GLOBAL_GAIN, 8).zeros(TOOL_FLAG_BITS);
    }
  }
  return endedAt(writer, length);
}

/** Returns the block with fill elements that bring it to `length` bytes, or undefined if it is longer. */
export function paddedBlock(block: Uint8Array, length: number): Uint8Array | undefined {
  // END is all ones, and only zeros follow it.
  let end = 8 * block.length;
  while (end > 0 && bitsAt(block, end - 1, 1) === 0) end--;
  return endedAt(new BitWriter().copy(block, 0, end - ID_BITS), length);
}

function endedAt(writer: BitWriter, length: number): Uint8Array | undefined {
  const spareBits = (): number => 8 * length - writer.position - ID_BITS;
  if (spareBits() < 0) return undefined;
  while (spareBits() >= 8) writeFill(writer, spareBits());
  return writer.write(ELEMENT_NAMES.indexOf('END'), ID_BITS).finish();
}

/** Writes the largest fill element that fits in `room` bits. */
function writeFill(writer: BitWriter, room: number): void {
  const fitting = (room - ID_BITS - FILL_COUNT_BITS) >>> 3;
  const hasEscape = fitting >= FILL_COUNT_ESCAPE;
  const bytes = hasEscape ? Math.min(fitting - 1, MAX_FILL_BYTES) : fitting;
  writer.write(ELEMENT_NAMES.indexOf('FIL'), ID_BITS).write(hasEscape ? FILL_COUNT_ESCAPE : bytes, FILL_COUNT_BITS);
  if (hasEscape) writer.write(bytes - FILL_COUNT_ESCAPE + 1, 8);
  for (let at = 0; at < bytes; at++) writer.write(at === 0 ? FILL_DATA_START : FILL_BYTE, 8);
}
