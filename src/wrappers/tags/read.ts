import { spells } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { TagCode, TagFields } from '../../items/item.js';
import type { Sequence } from '../../items/sequence.js';
import { apeFields } from './ape.js';
import { mayStartTag, type TagClaim, tagAt } from './find.js';
import { id3v1Fields } from './id3v1.js';
import { id3v2Fields } from './id3v2.js';
import { lyrics3Fields } from './lyrics3.js';

const FIELD_READERS: Readonly<Record<TagCode, (tag: Uint8Array) => TagFields>> = {
  id3v2: id3v2Fields,
  id3v1: id3v1Fields,
  ape: apeFields,
  lyrics3: lyrics3Fields,
};

const SIGNATURE_BYTES = 16;
/** The search for the end of a tag looks this far past what is known of it. */
const LOOKAHEAD = 16 * 1024;

/** Takes the tag at the window's start, if there is one. It is skipped by its size, and never searched for syncs. */
export function* readTag(input: ByteWindow, output: Sequence): Reader<boolean> {
  const start = yield* input.look(SIGNATURE_BYTES);
  if (!mayStartTag(start, 0)) return false;
  // An ID3v2 tag states its size at once, so a live stream is not held up.
  const claim = yield* measureTag(input, spells(start, 0, 'ID3') ? SIGNATURE_BYTES : LOOKAHEAD);
  if (!claim) return false;
  const bytes = yield* input.look(claim.length);
  if (bytes.length < claim.length) return false;
  output.tag(input, claim.code, bytes, FIELD_READERS[claim.code](bytes));
  return true;
}

function* measureTag(input: ByteWindow, firstReach: number): Reader<TagClaim | undefined> {
  for (let reach = firstReach; ; ) {
    const ahead = yield* input.look(reach);
    const claim = tagAt(ahead, 0, ahead.length < reach);
    if (!claim?.isLowerBound) return claim;
    reach = claim.length + LOOKAHEAD;
  }
}
