import { byteAt, littleEndian, spells } from '../../bits/bytes.js';
import type { TagFields } from '../../items/item.js';
import { decodeText, latin1 } from '../../text/decode.js';
import { NO_TAG, type TagSize } from './size.js';

const PREAMBLE = 'APETAGEX';
/** The header and the footer have the same layout and this size. */
const HEADER_BYTES = 32;
/** The size of the tag, and the flag byte that tells a header from a footer, lie at these offsets in either. */
const SIZE_AT = 12;
const FLAGS_AT = 23;
const IS_HEADER = 0x20;
const MAX_KEY_BYTES = 255;
const KEY = /^[ -~]{2,}$/;
const MAX_ITEMS = 1024;
const MAX_TEXT_BYTES = 2048;

interface ApeItem {
  key: string;
  value: number;
  end: number;
}

/** Measures an APE tag at `at`. A tag without a header is known by items that lead to a footer. */
export function apeSize(bytes: Uint8Array, at: number): TagSize {
  if (spells(bytes, at, PREAMBLE)) {
    const size = littleEndian(bytes, at + SIZE_AT, 4);
    if (at + HEADER_BYTES > bytes.length) return NO_TAG;
    return { length: byteAt(bytes, at + FLAGS_AT) & IS_HEADER ? HEADER_BYTES + size : HEADER_BYTES };
  }
  const footer = items(bytes, at).at(-1)?.end;
  if (footer === undefined) return NO_TAG;
  const length = footer + HEADER_BYTES - at;
  if (spells(bytes, footer, PREAMBLE) && littleEndian(bytes, footer + SIZE_AT, 4) === length) return { length };
  // The bytes may end inside the footer, or inside the key of one more item.
  return at + length + MAX_KEY_BYTES > bytes.length ? { length, isLowerBound: true } : NO_TAG;
}

/** Says whether an item may start at `at`. It opens with a size and flags whose high bytes are zero, and then a key. */
export function mayStartApeItem(bytes: Uint8Array, at: number): boolean {
  const key = byteAt(bytes, at + 8);
  return (
    bytes[at + 7] === 0 && bytes[at + 6] === 0 && bytes[at + 5] === 0 && bytes[at + 3] === 0 && key > 0x20 && key < 0x7f
  );
}

export function apeFields(tag: Uint8Array): TagFields {
  const fields: TagFields = {};
  for (const { key, value, end } of items(tag, spells(tag, 0, PREAMBLE) ? HEADER_BYTES : 0)) {
    const name = key.toLowerCase();
    if (name === 'title' || name === 'artist' || name === 'album') {
      fields[name] = decodeText(tag.subarray(value, Math.min(end, value + MAX_TEXT_BYTES)));
    }
  }
  return fields;
}

function items(bytes: Uint8Array, from: number): ApeItem[] {
  const found: ApeItem[] = [];
  for (let at = from; found.length < MAX_ITEMS && mayStartApeItem(bytes, at); ) {
    const keyLength = bytes.subarray(at + 8, at + 9 + MAX_KEY_BYTES).indexOf(0);
    const value = at + 9 + keyLength;
    const key = latin1(bytes.subarray(at + 8, value - 1));
    if (!KEY.test(key)) break;
    const end = value + littleEndian(bytes, at, 4);
    found.push({ key, value, end });
    at = end;
  }
  return found;
}
