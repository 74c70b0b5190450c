// ICY metadata follows each interval of audio bytes. A block is a length byte and 16 times that many bytes of text.
import { allZero, byteAt } from '../bits/bytes.js';
import type { ByteWindow, Reader } from '../items/byte-window.js';
import { decodeText, latin1 } from '../text/decode.js';
import { passOn } from './wrapper.js';

/** The length byte of a block counts in units of this many bytes. */
const LENGTH_UNIT = 16;
const MAX_BLOCK_BYTES = 1 + 255 * LENGTH_UNIT;
/** After a dropout, this many blocks in a row show where the spacing goes on. */
const RESYNC_BLOCKS = 6;
const CAPITAL_A = 0x41;
const SMALL_Z = 0x7a;

export interface IcySpacing {
  interval: number;
  /** This many bytes of audio come before the first block, if that is known. */
  first: number | undefined;
}

/** Returns the length of the block at `at` with its length byte, or 0 if no block can be there. */
export function blockLength(bytes: Uint8Array, at: number): number {
  if (at >= bytes.length) return 0;
  const length = 1 + LENGTH_UNIT * byteAt(bytes, at);
  if (length === 1) return length;
  const lead = byteAt(bytes, at + 1);
  if (lead === 0) return at + length <= bytes.length && allZero(bytes, at + 1, at + length) ? length : 0;
  const mayStartKey = lead >= CAPITAL_A && lead <= SMALL_Z;
  if (!mayStartKey) return 0;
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

/** Returns the title in a block. A title can hold quotes, so it ends at the last `';` before the next key. */
function titleOf(block: Uint8Array): string | undefined {
  const end = block.indexOf(0, 1);
  const text = decodeText(block.subarray(1, end < 0 ? undefined : end));
  return /StreamTitle='(.*?)(?:';(?=\s*\w+='|\s*$)|'?$)/s.exec(text)?.[1] || undefined;
}

export function* stripIcy(input: ByteWindow, output: ByteWindow, { interval, first }: IcySpacing): Reader {
  let next: { distance: number; isBlock: boolean } =
    first === undefined ? yield* resync(input, interval) : { distance: first, isBlock: true };
  while (yield* passOn(input, output, next.distance)) {
    if (next.isBlock) {
      const block = yield* takeBlock(input);
      if (!block) return;
      output.addEvent({ code: 'icy-metadata', ...block });
    }
    next = yield* nextBlock(input, interval);
  }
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

function* nextBlock(input: ByteWindow, interval: number): Reader<{ distance: number; isBlock: boolean }> {
  if (!Number.isFinite(interval)) return { distance: interval, isBlock: false };
  if (blockLength(yield* input.look(interval + MAX_BLOCK_BYTES), interval))
    return { distance: interval, isBlock: true };
  return yield* resync(input, interval);
}

function* resync(input: ByteWindow, interval: number): Reader<{ distance: number; isBlock: boolean }> {
  const bytes = yield* input.look(RESYNC_BLOCKS * (interval + MAX_BLOCK_BYTES));
  let best = { distance: interval, isBlock: false };
  let most = 2;
  for (let at = 0; at <= Math.min(interval, bytes.length); at++) {
    // One zero byte proves nothing, but a title does.
    const blocks =
      blockLength(bytes, at) > 1 && bytes[at + 1]
        ? RESYNC_BLOCKS + 1
        : countBlocks(bytes, at, interval, RESYNC_BLOCKS).blocks;
    if (blocks > most) [best, most] = [{ distance: at, isBlock: true }, blocks];
  }
  return best;
}
