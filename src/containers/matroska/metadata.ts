// This file reads the title, artist and album from the start of a Matroska file.
import type { Metadata } from '../../items/metadata.js';
import { decodeText } from '../../text/decode.js';
import { bodyOf, childOf, childrenOf, type Element, findElements, ID } from './ebml.js';

const TAG_NAMES = new Map<string, 'title' | 'artist' | 'album'>([
  ['TITLE', 'title'],
  ['ARTIST', 'artist'],
  ['ALBUM', 'album'],
]);
const MAX_TEXT_BYTES = 4096;

export function readMetadata(head: Uint8Array): Metadata {
  const textOf = (parent: Element, id: number): string | undefined => {
    const body = bodyOf(head, childOf(head, parent, id));
    return body && body.length <= MAX_TEXT_BYTES ? decodeText(body).split('\0')[0] : undefined;
  };
  const metadata: Metadata = {};
  for (const info of findElements(head, ID.Info)) metadata.title ??= textOf(info, ID.Title);
  const tags = findElements(head, ID.Tags).flatMap((element) => [...childrenOf(head, element)]);
  for (const tag of tags.filter((element) => isForWholeFile(head, element))) {
    for (const simpleTag of childrenOf(head, tag)) {
      const key = simpleTag.id === ID.SimpleTag && TAG_NAMES.get(textOf(simpleTag, ID.TagName) ?? '');
      if (key) metadata[key] ??= textOf(simpleTag, ID.TagString);
    }
  }
  return metadata;
}

function isForWholeFile(head: Uint8Array, tag: Element): boolean {
  const targets = childOf(head, tag, ID.Targets);
  return tag.id === ID.Tag && !childOf(head, targets, ID.TagTrackUID) && !childOf(head, targets, ID.TagChapterUID);
}
