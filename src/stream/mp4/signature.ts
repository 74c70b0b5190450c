// Tells an MP4 file by its first bytes. This is apart from its reader, which is loaded only when needed.
import { concat, copyOf, spells } from '../../bits/bytes.js';
import { AacscopeError } from '../../text/error.js';
import type { Chunks } from '../source.js';
import { id3v2Length } from '../tags/id3v2.js';

const FIRST_BOXES = ['ftyp', 'styp', 'moov', 'moof', 'sidx'];
/** Enough for the header of a box, or to believe the size of a tag. */
const SIGNATURE_BYTES = 16;
const MAX_TAG_BYTES = 8 * 1024 * 1024;

/** Where its first box is, if this is one. A tagger that takes the file for a plain stream puts ID3 in front of that. */
export function mp4Start(first: Uint8Array): number | undefined {
  const start = tagLength(first);
  return FIRST_BOXES.some((type) => spells(first, start + 4, type)) ? start : undefined;
}

/** The first chunk is long enough for `mp4Start`, unless it is the only one. */
export async function* withWholeSignature(chunks: Chunks): AsyncGenerator<Uint8Array, void> {
  let held: Uint8Array[] | undefined = [];
  let [length, needed] = [0, SIGNATURE_BYTES];
  for await (const chunk of chunks) {
    if (!ArrayBuffer.isView(chunk))
      throw new AacscopeError('usage', 'The input must be bytes, or a stream of chunks of bytes.');
    length += chunk.length;
    if (held && length < needed) {
      held.push(copyOf(chunk));
      continue;
    }
    const joined: Uint8Array = held?.length ? concat([...held, chunk]) : chunk;
    if (held) needed = tagLength(joined) + SIGNATURE_BYTES;
    held = length < needed ? [copyOf(joined)] : undefined;
    if (!held) yield joined;
  }
  if (held) yield concat(held);
}

function tagLength(first: Uint8Array): number {
  const length = id3v2Length(first.subarray(0, SIGNATURE_BYTES), 0);
  return length > MAX_TAG_BYTES ? 0 : length;
}
