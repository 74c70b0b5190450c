// This file recognises MP4 by its first bytes. The demuxer needs mp4box, so it is loaded only for an MP4 file.

import { spells } from '../../bits/bytes.js';
import type { Reader } from '../../items/byte-window.js';
import { waitFor } from '../../items/byte-window.js';
import { id3v2Length } from '../../wrappers/tags/id3v2.js';
import type { Container, ContainerInput, Demuxer } from '../container.js';

const FIRST_BOXES = ['ftyp', 'styp', 'moov', 'moof', 'sidx'];
/** This many bytes hold the header of a box, or enough of a tag to believe its size. */
const SIGNATURE_BYTES = 16;
const MAX_TAG_BYTES = 8 * 1024 * 1024;

export const MP4: Container<'mp4', 'unit'> = {
  id: 'mp4',
  name: 'MP4',
  extension: '.m4a',
  playsAs: ['.m4a', '.m4b', '.m4r', '.mp4', '.3gp'],
  packets: 'unit',
  isIndexed: true,
  showsIn: (head) => startsBox(head, 0),
  open,
};

function* open({ input, options, randomAccess }: ContainerInput): Reader<Demuxer | undefined> {
  // A tagger that takes the file for a plain stream puts an ID3v2 tag in front of the first box.
  const tagBytes = id3v2Length(yield* input.look(SIGNATURE_BYTES), 0);
  const origin = tagBytes > MAX_TAG_BYTES ? 0 : tagBytes;
  if (!startsBox(yield* input.look(origin + SIGNATURE_BYTES), origin)) return undefined;
  const file = yield* randomAccess();
  const { openMp4 } = yield* waitFor(import('./demuxer.js'));
  return openMp4(file, origin, options);
}

function startsBox(bytes: Uint8Array, at: number): boolean {
  return FIRST_BOXES.some((type) => spells(bytes, at + 4, type));
}
