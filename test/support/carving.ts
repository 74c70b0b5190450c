// Builds inputs for carving out of the fixtures' blocks.
import { framesOf, join, noise } from './streams.js';

/** The blocks of an ADTS fixture that has one in each frame. */
export const blocksOf = (name) => framesOf(name).map((frame) => frame.subarray(frame[1] & 1 ? 7 : 9));

const lengthOf = ({ length }) => Buffer.of(length >>> 24, length >>> 16, length >>> 8, length);

/** What a recorder leaves when it dies: an mdat box with no size, and no index. */
export const unfinishedMp4 = (samples) => join('\0\0\0\x10ftypisom\0\0\0\0', '\0\0\0\0mdat', samples);

export const lengthPrefixed = (blocks) => join(blocks.flatMap((block) => [lengthOf(block), block]));

/** Puts a slice of H.264, made of noise, before each block. */
export function withVideo(blocks) {
  return blocks.flatMap((block, at) => [lengthPrefixed([join('\x41\x9a', noise(300 + at, at + 1))]), block]);
}
