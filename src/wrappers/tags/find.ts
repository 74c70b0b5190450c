import { byteAt, spells } from '../../bits/bytes.js';
import type { TagCode } from '../../items/item.js';
import { apeLength, mayStartApeItem } from './ape.js';
import { ID3V1_BYTES } from './id3v1.js';
import { id3v2Length } from './id3v2.js';

/** A tag is held whole, so one that claims more than this is taken for junk. Cover art is a few MiB at most. */
const MAX_TAG_BYTES = 32 * 1024 * 1024;

export interface TagClaim {
  code: TagCode;
  length: number;
}

/** A test that is cheap enough for every byte of junk. */
export function hasTagSignature(bytes: Uint8Array, at: number): boolean {
  const first = bytes[at];
  if (first === 0x49) return spells(bytes, at, 'ID3');
  return first === 0x54 ? spells(bytes, at, 'TAG') : first === 0x41 && spells(bytes, at, 'APETAGEX');
}

/** An APE tag without a header has no signature in front. */
export function mayStartTag(bytes: Uint8Array, at: number): boolean {
  return hasTagSignature(bytes, at) || mayStartApeItem(bytes, at);
}

/** The tag that starts at `at`. It may reach past `bytes`, unless `atEnd` says that the input ends there. */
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

/** Three letters prove little, so an ID3v1 tag must end the input or, where files were joined, the first of them. */
function endsId3v1(bytes: Uint8Array, end: number, atEnd: boolean): boolean {
  if (end >= bytes.length) return atEnd && end === bytes.length;
  return spells(bytes, end, 'ID3') || (bytes[end] === 0xff && (byteAt(bytes, end + 1) & 0xf6) === 0xf0);
}
