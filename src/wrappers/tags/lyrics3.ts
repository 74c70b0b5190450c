// A Lyrics3 tag lies between the audio and an ID3v1 tag. It states no size at its start, so its end must be found.
import { spells } from '../../bits/bytes.js';
import type { TagFields } from '../../items/item.js';
import { decodeText, latin1 } from '../../text/decode.js';
import { NO_TAG, type TagSize } from './size.js';

export const LYRICS3_BEGIN = 'LYRICSBEGIN';
const V1_END = 'LYRICSEND';
const V1_MAX_LYRICS_BYTES = 5100;
/** Version 2 ends with its size in six digits, and then its name. */
const V2_FOOTER = /^\d{6}LYRICS200$/;
const V2_FOOTER_BYTES = 15;
/** A field of version 2 opens with an id of three capitals and a size of five digits. */
const FIELD_HEADER = /^([A-Z]{3})(\d{5})$/;
const FIELD_HEADER_BYTES = 8;
const MAX_FIELDS = 256;

const TEXT_FIELDS: Readonly<Record<string, 'title' | 'artist' | 'album'>> = {
  ETT: 'title',
  EAR: 'artist',
  EAL: 'album',
};

interface Field {
  id: string;
  start: number;
  end: number;
}

/** Measures the tag whose signature is at `at`. */
export function lyrics3Size(bytes: Uint8Array, at: number): TagSize {
  const body = at + LYRICS3_BEGIN.length;
  const footer = fields(bytes, body).at(-1)?.end;
  if (footer === undefined) return version1Size(bytes, at);
  const length = footer + V2_FOOTER_BYTES - at;
  if (at + length > bytes.length) return { length, isLowerBound: true };
  return V2_FOOTER.test(latin1(bytes.subarray(footer, at + length))) ? { length } : NO_TAG;
}

export function lyrics3Fields(tag: Uint8Array): TagFields {
  const found: TagFields = {};
  for (const { id, start, end } of fields(tag, LYRICS3_BEGIN.length)) {
    const key = TEXT_FIELDS[id];
    if (key) found[key] = decodeText(tag.subarray(start, end));
  }
  return found;
}

function version1Size(bytes: Uint8Array, at: number): TagSize {
  const body = at + LYRICS3_BEGIN.length;
  for (let end = body; end <= body + V1_MAX_LYRICS_BYTES && !spells(bytes, end, LYRICS3_BEGIN); end++) {
    const length = end + V1_END.length - at;
    if (at + length > bytes.length) return { length, isLowerBound: true };
    if (spells(bytes, end, V1_END)) return { length };
  }
  return NO_TAG;
}

function fields(bytes: Uint8Array, from: number): Field[] {
  const found: Field[] = [];
  for (let at = from; found.length < MAX_FIELDS; ) {
    const start = at + FIELD_HEADER_BYTES;
    const [, id, size] = FIELD_HEADER.exec(latin1(bytes.subarray(at, start))) ?? [];
    if (!id) break;
    at = start + Number(size);
    found.push({ id, start, end: at });
  }
  return found;
}
