// A block of ICY metadata is a length byte and 16 times that many bytes of text.
import { allZero, byteAt, spells } from '../bits/bytes.js';
import type { ByteWindow, Reader } from '../items/byte-window.js';
import { decodeText, latin1 } from '../text/decode.js';

/** The length byte of a block counts in units of this many bytes. */
const LENGTH_UNIT = 16;
export const MAX_BLOCK_BYTES = 1 + 255 * LENGTH_UNIT;
const MIN_KEY_BYTES = 4;
const CAPITAL_A = 0x41;
const SMALL_Z = 0x7a;

/** Returns the length of the block at `at` with its length byte, or 0 if no block can be there. */
export function blockLength(bytes: Uint8Array, at: number): number {
  if (at >= bytes.length) return 0;
  const length = 1 + LENGTH_UNIT * byteAt(bytes, at);
  if (length === 1) return length;
  const lead = byteAt(bytes, at + 1);
  if (lead === 0) return at + length <= bytes.length && allZero(bytes, at + 1, at + length) ? length : 0;
  // Detection asks at millions of places, so nearly all are ruled out before any text is decoded.
  for (let letter = at + 1; letter <= at + MIN_KEY_BYTES && letter < bytes.length; letter++)
    if (byteAt(bytes, letter) < CAPITAL_A || byteAt(bytes, letter) > SMALL_Z) return 0;
  const text = latin1(bytes.subarray(at + 1, at + 33));
  const isCut = at + 13 > bytes.length && "StreamTitle='".startsWith(text);
  return isCut || /^[A-Za-z_]{4,}=['"]/.test(text) ? length : 0;
}

/** Counts the blocks at `at` and at each interval after it, up to `limit`, and says whether they reach the end. */
export function countBlocks(
  bytes: Uint8Array,
  at: number,
  interval: number,
  limit: number,
): { blocks: number; reachesEnd: boolean } {
  let [blocks, next] = [0, at];
  for (let length = blockLength(bytes, at); length && blocks < limit; length = blockLength(bytes, next)) {
    blocks++;
    next += length + interval;
  }
  return { blocks, reachesEnd: next >= bytes.length };
}

/** Says whether a block with text starts at `at`, and not just the second key of one. */
export function holdsText(bytes: Uint8Array, at: number): boolean {
  return blockLength(bytes, at) > 1 && bytes[at + 1] !== 0 && !spells(bytes, at - 1, "';");
}

/** Returns the title in a block. A title can hold quotes, so it ends at the last `';` before the next key. */
function titleOf(block: Uint8Array): string | undefined {
  const end = block.indexOf(0, 1);
  const text = decodeText(block.subarray(1, end < 0 ? undefined : end));
  return /StreamTitle='(.*?)(?:';(?=\s*\w+='|\s*$)|'?$)/s.exec(text)?.[1] || undefined;
}

/** Consumes one block and describes it. Returns undefined at the end of the input. */
export function* takeBlock(input: ByteWindow): Reader<{ offset: number; length: number; title?: string } | undefined> {
  const [size] = yield* input.look(1);
  if (size === undefined) return undefined;
  const block = yield* input.look(1 + LENGTH_UNIT * size);
  const { offset } = input;
  const title = size ? titleOf(block) : undefined;
  input.advance(block.length);
  return { offset, length: block.length, ...(title && { title }) };
}
