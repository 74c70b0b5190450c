// This file recognises MP4 by its first bytes. The demuxer needs mp4box, so it is loaded only for an MP4 file.

import { type Reader, waitFor } from '../../items/byte-window.js';
import { id3v2Length } from '../../wrappers/tags/id3v2.js';
import type { Container, ContainerInput, Demuxer } from '../container.js';
import { findEmbeddedFile, startsFile } from './signature.js';

/** This many bytes hold the header of a box, or enough of a tag to believe its size. */
const SIGNATURE_BYTES = 16;
const MAX_TAG_BYTES = 8 * 1024 * 1024;
/** Apart from a tag, at most this many bytes may stand in front of the first box. */
const MAX_PREFIX_BYTES = 64 * 1024;

export const MP4: Container<'mp4', 'unit'> = {
  id: 'mp4',
  name: 'MP4',
  extension: '.m4a',
  playsAs: ['.m4a', '.m4b', '.m4r', '.mp4', '.3gp'],
  packets: 'unit',
  isIndexed: true,
  showsIn: (head) => startsFile(head, 0),
  loadDescription: () => import('./describe/describe.js'),
  open,
  *openByEnd(given) {
    const file = yield* given.randomAccess();
    const { openByIndex } = yield* waitFor(import('./demuxer.js'));
    return yield* openByIndex(file, given);
  },
  *indexPatches(file, damage) {
    const { indexPatches } = yield* waitFor(import('./in-place.js'));
    return yield* indexPatches(file, damage);
  },
};

function* open(given: ContainerInput): Reader<Demuxer | undefined> {
  const origin = yield* findOrigin(given);
  if (origin === undefined) return undefined;
  const file = yield* given.randomAccess();
  const { openMp4 } = yield* waitFor(import('./demuxer.js'));
  return yield* openMp4(file, origin, given);
}

/** Returns the offset of the first box, or undefined if the input is no MP4 file. */
function* findOrigin({ input, identifyCodec }: ContainerInput): Reader<number | undefined> {
  // A tagger that takes the file for a plain stream puts an ID3v2 tag in front of the first box.
  const claimed = id3v2Length(yield* input.look(SIGNATURE_BYTES), 0);
  const tagBytes = claimed > MAX_TAG_BYTES ? 0 : claimed;
  if (startsFile(yield* input.look(tagBytes + SIGNATURE_BYTES), tagBytes)) return tagBytes;
  const head = input.peek(tagBytes + MAX_PREFIX_BYTES);
  const origin = findEmbeddedFile(head, tagBytes);
  // Audio in front of the box is a stream of its own, and must not be cut off as junk.
  return origin === undefined || identifyCodec(head.subarray(tagBytes, origin)) ? undefined : origin;
}
