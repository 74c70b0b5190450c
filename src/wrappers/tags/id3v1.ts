import type { TagFields } from '../../items/item.js';
import { decodeText } from '../../text/decode.js';

export const ID3V1_BYTES = 128;

export function id3v1Fields(tag: Uint8Array): TagFields {
  const fields: TagFields = {};
  for (const [index, key] of (['title', 'artist', 'album'] as const).entries()) {
    const field = tag.subarray(3 + 30 * index, 33 + 30 * index);
    const text = decodeText(field.subarray(0, field.includes(0) ? field.indexOf(0) : undefined)).trim();
    if (text) fields[key] = text;
  }
  return fields;
}
