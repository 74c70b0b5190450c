import { byteAt, spells } from '../../bits/bytes.js';
import type { TagCode } from '../../items/item.js';
import { MAX_TAG_BYTES } from '../../items/tag-entries.js';
import { apeSize, mayStartApeItem } from './ape.js';
import { ID3V1_BYTES } from './id3v1.js';
import { id3v2Length } from './id3v2.js';
import { LYRICS3_BEGIN, lyrics3Size } from './lyrics3.js';
import type { TagSize } from './size.js';

const LETTER_A = 0x41;
const LETTER_I = 0x49;
const LETTER_L = 0x4c;
const LETTER_T = 0x54;

export interface TagClaim extends TagSize {
  code: TagCode;
}

/** Says whether a tag's signature is at `at`. The test is cheap enough to run on every byte of junk. */
export function hasTagSignature(bytes: Uint8Array, at: number): boolean {
  const first = bytes[at];
  if (first === LETTER_I) return spells(bytes, at, 'ID3');
  if (first === LETTER_L) return spells(bytes, at, LYRICS3_BEGIN);
  return first === LETTER_T ? spells(bytes, at, 'TAG') : first === LETTER_A && spells(bytes, at, 'APETAGEX');
}

/** Says whether a tag may start at `at`, including an APE tag without a header, which has no signature in front. */
export function mayStartTag(bytes: Uint8Array, at: number): boolean {
  return hasTagSignature(bytes, at) || mayStartApeItem(bytes, at);
}

/** Returns the tag that starts at `at`. It may reach past `bytes`, unless `atEnd` says that the input ends there. */
export function tagAt(bytes: Uint8Array, at: number, atEnd: boolean): TagClaim | undefined {
  if (!mayStartTag(bytes, at)) return undefined;
  const claim = claimAt(bytes, at, atEnd);
  const fits = atEnd ? !claim.isLowerBound && at + claim.length <= bytes.length : claim.length <= MAX_TAG_BYTES;
  return claim.length > 0 && fits ? claim : undefined;
}

/** An APE item proves nothing until it leads to a footer, since audio may look like one. */
export function tagStartsAt(bytes: Uint8Array, at: number, atEnd: boolean): boolean {
  const claim = tagAt(bytes, at, atEnd);
  return claim !== undefined && (!claim.isLowerBound || hasTagSignature(bytes, at));
}

function claimAt(bytes: Uint8Array, at: number, atEnd: boolean): TagClaim {
  if (spells(bytes, at, 'ID3')) return { code: 'id3v2', length: id3v2Length(bytes, at) };
  if (spells(bytes, at, LYRICS3_BEGIN)) return { code: 'lyrics3', ...lyrics3Size(bytes, at) };
  if (!spells(bytes, at, 'TAG')) return { code: 'ape', ...apeSize(bytes, at) };
  return { code: 'id3v1', length: endsId3v1(bytes, at + ID3V1_BYTES, atEnd) ? ID3V1_BYTES : 0 };
}

/**
 * Says whether an ID3v1 tag can end at `end`. Three letters prove little, so the input must end there, or another tag or
 * a joined file must start.
 */
function endsId3v1(bytes: Uint8Array, end: number, atEnd: boolean): boolean {
  if (end >= bytes.length) return atEnd && end === bytes.length;
  const startsAdtsHeader = bytes[end] === 0xff && (byteAt(bytes, end + 1) & 0xf6) === 0xf0;
  return startsAdtsHeader || mayStartTag(bytes, end);
}
