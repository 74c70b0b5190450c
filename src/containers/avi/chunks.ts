import { byteAt, littleEndian, spells } from '../../bits/bytes.js';
import { EVIDENCE, type RecordSyntax } from '../records.js';

// AVI is a tree of chunks. The lists that hold the media are only their headers in one flat chain, so that it makes no
// difference whether their sizes were ever filled in.

export const CHUNK_HEADER_BYTES = 8;
export const LIST_HEADER_BYTES = 12;
const ENTERED = ['RIFFAVI ', 'RIFFAVIX', 'LISTmovi', 'LISTrec '];
const OTHER_IDS = ['LIST', 'JUNK', 'JUNQ', 'idx1', 'indx', 'IDIT'];
/** These two letters follow a stream's number in the id of its chunks. */
const MEDIA_KINDS = ['wb', 'dc', 'db', 'tx', 'sb', 'pc', 'ix'];

export function chunkSize(bytes: Uint8Array, at: number): number {
  return littleEndian(bytes, at + 4, 4);
}

/** Says whether a chunk with this id starts at `at`, or a list with this id and type, as in "LISThdrl". */
export function isChunk(bytes: Uint8Array, at: number, name: string): boolean {
  return spells(bytes, at, name.slice(0, 4)) && spells(bytes, at + CHUNK_HEADER_BYTES, name.slice(4));
}

/** Returns the number of the stream that the chunk at `at` belongs to, or -1. */
export function streamAt(bytes: Uint8Array, at: number): number {
  const [tens, ones] = [byteAt(bytes, at) - 0x30, byteAt(bytes, at + 1) - 0x30];
  const isNumber = tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9;
  return isNumber && MEDIA_KINDS.some((kind) => spells(bytes, at + 2, kind)) ? 10 * tens + ones : -1;
}

export const AVI_SYNTAX: RecordSyntax = {
  lengthAt(bytes, at) {
    const size = chunkSize(bytes, at);
    const padded = CHUNK_HEADER_BYTES + size + (size % 2);
    if (streamAt(bytes, at) >= 0) return padded;
    if (!MAY_START_ID.has(byteAt(bytes, at))) return 0;
    const holdsMedia = spells(bytes, at, 'LIST') && streamAt(bytes, at + LIST_HEADER_BYTES) >= 0;
    if (holdsMedia || ENTERED.some((name) => isChunk(bytes, at, name))) return LIST_HEADER_BYTES;
    const isIndex = spells(bytes, at, 'ix') && byteAt(bytes, at + 2) >> 4 === 3;
    return isIndex || OTHER_IDS.some((id) => spells(bytes, at, id)) ? padded : 0;
  },
  evidenceAt: () => EVIDENCE.sign,
};

/** A resync tries every byte, and nearly all fail this test. */
const MAY_START_ID = new Set([...ENTERED, ...OTHER_IDS].map((id) => id.charCodeAt(0)));

/** Returns the content of each chunk with this name in the content of a list. */
export function chunksIn(bytes: Uint8Array, name: string): Uint8Array[] {
  const found: Uint8Array[] = [];
  for (let at = 0; at + CHUNK_HEADER_BYTES <= bytes.length; ) {
    const end = at + CHUNK_HEADER_BYTES + chunkSize(bytes, at);
    if (isChunk(bytes, at, name)) found.push(bytes.subarray(at + 4 + name.length, end));
    at = end + (end % 2);
  }
  return found;
}
