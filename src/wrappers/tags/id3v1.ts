import type { TagFields } from '../../items/item.js';
import { decodeText } from '../../text/decode.js';

export const ID3V1_BYTES = 128;
const SIGNATURE_BYTES = 3;
const FIELD_BYTES = 30;

export function id3v1Fields(tag: Uint8Array): TagFields {
  const fields: TagFields = {};
  for (const [index, key] of (['title', 'artist', 'album'] as const).entries()) {
    const field = tag.subarray(SIGNATURE_BYTES + FIELD_BYTES * index, SIGNATURE_BYTES + FIELD_BYTES * (index + 1));
    const text = decodeText(field.subarray(0, field.includes(0) ? field.indexOf(0) : undefined)).trim();
    if (text) fields[key] = text;
  }
  return fields;
}
