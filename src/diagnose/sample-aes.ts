// HLS SAMPLE-AES leaves a pattern in the frames, which is evidence of encryption where no tag declares it. The first 16
// bytes of a payload stay clear, every whole 16 bytes after them are encrypted, and the rest stays clear.

import { byteAt } from '../bits/bytes.js';
import type { FrameContent } from '../items/item.js';

const CIPHER_BLOCK_BYTES = 16;
const END_ID = 0b111;
const MIN_SHARE = 0.8;
/** Ciphertext looks like the end of a block once in four times, so a few such frames prove nothing. */
const MIN_FRAMES_WITHOUT_TRAILER = 4;

export function showsSampleAes(sample: readonly FrameContent[]): boolean {
  const mostly = (frames: readonly FrameContent[], test: (frame: FrameContent) => boolean): boolean =>
    frames.filter(test).length >= MIN_SHARE * frames.length;
  const withTrailer = sample.filter((frame) => trailerBytes(frame) > 1);
  const without = sample.filter((frame) => trailerBytes(frame) === 0);
  const isClearToTheEnd = without.length >= MIN_FRAMES_WITHOUT_TRAILER && without.every(endsAsBlock);
  return mostly(sample, hasClearLeader) && mostly(withTrailer, endsAsBlock) && !isClearToTheEnd;
}

function trailerBytes({ bytes, blocks }: FrameContent): number {
  return (bytes.length - (blocks?.[0]?.start ?? 0) / 8) % CIPHER_BLOCK_BYTES;
}

function hasClearLeader({ blocks: [block] = [] }: FrameContent): boolean {
  return !!block && (block.fault?.reached ?? block.end) >= block.start + 8 * CIPHER_BLOCK_BYTES;
}

/** A block ends with the id of END and up to seven zero bits. */
function endsAsBlock({ bytes }: FrameContent): boolean {
  const last = byteAt(bytes, bytes.length - 1);
  const tail = (byteAt(bytes, bytes.length - 2) << 8) | last;
  return last !== 0 && ((tail / (last & -last)) & END_ID) === END_ID;
}
