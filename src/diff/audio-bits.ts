// A block's audio bits are what stays the same from one carrier to another. They leave out the header, the padding
// and a leading PCE, which only ADTS keeps among the blocks.

import { bitsAt, byteAt } from '../bits/bytes.js';
import type { FrameContent } from '../items/item.js';

export interface AudioBits {
  /** The bytes are aligned to the first audio bit. */
  bytes: Uint8Array;
  /** The audio starts at this bit of the frame. */
  start: number;
}

/** Where the walk failed, a block's end is unknown, so it counts up to the end of its unit or frame. */
export function audioBits({ bytes, blocks, units }: FrameContent, index: number): AudioBits {
  const [block, unit] = [blocks?.[index], units?.[index]];
  const first = block?.elements[0];
  const start = first?.name === 'PCE' ? first.end : (block?.start ?? unit?.bit ?? blocks?.at(-1)?.end ?? 0);
  const end = block && !block.fault ? block.end : unit ? unit.bit + unit.bits : 8 * bytes.length;
  if (start % 8 === 0) return { start, bytes: bytes.subarray(start >>> 3, end >>> 3) };
  const aligned = new Uint8Array(Math.max(0, end - start) >>> 3);
  for (let at = 0; at < aligned.length; at++) aligned[at] = bitsAt(bytes, start + 8 * at, 8);
  return { start, bytes: aligned };
}

/** Returns a hash of 53 bits. Each step of its exact half is reversible, so a change within one byte always shows. */
export function hashOf(bytes: Uint8Array): number {
  let exact = bytes.length;
  let mixed = 0;
  for (let at = 0; at < bytes.length; at++) {
    exact = Math.imul(exact ^ (bytes[at] as number), 0x01000193);
    mixed = Math.imul((mixed << 13) | (mixed >>> 19), 0x5bd1e995) ^ exact;
  }
  return (mixed >>> 11) * 2 ** 32 + (exact >>> 0);
}

/** Returns the first bit in which the two differ, or the end of the shorter. */
export function firstDifferingBit(a: Uint8Array, b: Uint8Array): number {
  const length = Math.min(a.length, b.length);
  for (let at = 0; at < length; at++) {
    const difference = byteAt(a, at) ^ byteAt(b, at);
    if (difference) return 8 * at + Math.clz32(difference) - 24;
  }
  return 8 * length;
}
