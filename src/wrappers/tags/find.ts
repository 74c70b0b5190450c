import { byteAt, spells } from '../../bits/bytes.js';
import type { TagCode } from '../../items/item.js';
import { apeLength, mayStartApeItem } from './ape.js';
import { ID3V1_BYTES } from './id3v1.js';
import { id3v2Length } from './id3v2.js';

/** A tag is held whole, so one that claims more than this is taken for junk. Cover art is a few MiB at most. */
const MAX_TAG_BYTES = 32 * 1024 * 1024;

const LETTER_A = 0x41;
const LETTER_I = 0x49;
const LETTER_T = 0x54;

export interface TagClaim {
  code: TagCode;
  length: number;
}

/** Says whether a tag's signature is at `at`. The test is cheap enough to run on every byte of junk. */
export function hasTagSignature(bytes: Uint8Array, at: number): boolean {
  const first = bytes[at];
  if (first === LETTER_I) return spells(bytes, at, 'ID3');
  return first === LETTER_T ? spells(bytes, at, 'TAG') : first === LETTER_A && spells(bytes, at, 'APETAGEX');
}

/** Says whether a tag may start at `at`, including an APE tag without a header, which has no signature in front. */
export function mayStartTag(bytes: Uint8Array, at: number): boolean {
  return hasTagSignature(bytes, at) || mayStartApeItem(bytes, at);
}

/** Returns the tag that starts at `at`. It may reach past `bytes`, unless `atEnd` says that the input ends there. */
export function tagAt(bytes: Uint8Array, at: number, atEnd: boolean): TagClaim | undefined {
  if (!mayStartTag(bytes, at)) return undefined;
  if (spells(bytes, at, 'TAG')) {
    return endsId3v1(bytes, at + ID3V1_BYTES, atEnd) ? { code: 'id3v1', length: ID3V1_BYTES } : undefined;
  }
  const code = spells(bytes, at, 'ID3') ? 'id3v2' : 'ape';
  const length = code === 'id3v2' ? id3v2Length(bytes, at) : apeLength(bytes, at);
  return length > 0 && length <= (atEnd ? bytes.length - at : MAX_TAG_BYTES) ? { code, length } : undefined;
}

export function tagStartsAt(bytes: Uint8Array, at: number, atEnd: boolean): boolean {
  return tagAt(bytes, at, atEnd) !== undefined;
}

/**
 * Says whether an ID3v1 tag can end at `end`. Three letters prove little, so the input must end there, or a joined file
 * must start.
 */
function endsId3v1(bytes: Uint8Array, end: number, atEnd: boolean): boolean {
  if (end >= bytes.length) return atEnd && end === bytes.length;
  const startsAdtsHeader = bytes[end] === 0xff && (byteAt(bytes, end + 1) & 0xf6) === 0xf0;
  return startsAdtsHeader || spells(bytes, end, 'ID3');
}
