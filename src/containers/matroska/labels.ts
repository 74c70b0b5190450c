import { copyOf } from '../../bits/bytes.js';
import type { Labels, TagEntry } from '../../items/tag-entries.js';
import { coverEntry, MAX_TAG_ENTRIES, pictureTypeOf, textEntry } from '../../items/tag-entries.js';
import { textBeforeZero } from '../../text/decode.js';
import { count } from '../../text/words.js';
import { nameOfElement } from './checksums.js';
import { bodyOf, childOf, childrenOf, type Element, ID, NANOSECONDS, unsignedOf } from './ebml.js';

// This file reads the title, the tags, the chapters and the cover from the top-level elements that hold them.

/** Tags with this TargetTypeValue are about one piece. Beside such tags, those without it are about its album. */
const PIECE = 30;
const ALBUM_NAMES = new Map([
  ['TITLE', 'album'],
  ['ARTIST', 'album_artist'],
  ['PART_NUMBER', 'disc'],
]);

const READERS = new Map<number, (bytes: Uint8Array, element: Element) => Labels>([
  [ID.Info, (bytes, info) => ({ tags: textEntry('title', textOf(bytes, info, ID.Title)) })],
  [ID.Tags, tagsIn],
  [ID.Chapters, chaptersIn],
  [ID.Attachments, coverIn],
]);

export function labelsIn(bytes: Uint8Array, element: Element): Labels {
  const read = READERS.get(element.id);
  if (!read || element.end <= bytes.length) return read?.(bytes, element) ?? {};
  return { unread: [`the ${nameOfElement(element.id)} element (which claims ${count(element.end, 'byte')})`] };
}

function tagsIn(bytes: Uint8Array, element: Element): Labels {
  const targetOf = (tag: Element, id: number): Element | undefined =>
    childOf(bytes, childOf(bytes, tag, ID.Targets), id);
  const isOfPiece = (tag: Element): boolean => unsignedOf(bytes, targetOf(tag, ID.TargetTypeValue)) === PIECE;
  // The tags of a single track are mostly its muxer's statistics.
  const groups = listed(bytes, element, ID.Tag).filter((tag) =>
    [ID.TagTrackUID, ID.TagChapterUID, ID.TagAttachmentUID].every((id) => !unsignedOf(bytes, targetOf(tag, id))),
  );
  const hasPiece = groups.some(isOfPiece);
  const tags: TagEntry[] = [];
  for (const tag of groups) {
    const isOfAlbum = hasPiece && !isOfPiece(tag);
    for (const simpleTag of listed(bytes, tag, ID.SimpleTag, MAX_TAG_ENTRIES - tags.length)) {
      const name = textOf(bytes, simpleTag, ID.TagName);
      tags.push(...textEntry((isOfAlbum && ALBUM_NAMES.get(name)) || name, textOf(bytes, simpleTag, ID.TagString)));
    }
  }
  return { tags };
}

function chaptersIn(bytes: Uint8Array, element: Element): Labels {
  const chapters = listed(bytes, childOf(bytes, element, ID.EditionEntry), ID.ChapterAtom)
    .filter((atom) => !unsignedOf(bytes, childOf(bytes, atom, ID.ChapterFlagHidden)))
    .map((atom) => ({
      start: (unsignedOf(bytes, childOf(bytes, atom, ID.ChapterTimeStart)) ?? 0) / NANOSECONDS,
      title: textOf(bytes, childOf(bytes, atom, ID.ChapterDisplay), ID.ChapString),
    }));
  return { chapters };
}

function coverIn(bytes: Uint8Array, element: Element): Labels {
  const files = listed(bytes, element, ID.AttachedFile).flatMap((file) => {
    const data = bodyOf(bytes, childOf(bytes, file, ID.FileData));
    return data ? [data] : [];
  });
  const pictures = files.filter(pictureTypeOf).map(copyOf);
  const others = files.length - pictures.length;
  return { tags: coverEntry(pictures), unread: others > 0 ? [count(others, 'attachment')] : [] };
}

function listed(bytes: Uint8Array, parent: Element | undefined, id: number, limit = MAX_TAG_ENTRIES): Element[] {
  const found: Element[] = [];
  for (const child of childrenOf(bytes, parent)) {
    if (found.length >= limit) break;
    if (child.id === id) found.push(child);
  }
  return found;
}

function textOf(bytes: Uint8Array, parent: Element | undefined, id: number): string {
  return textBeforeZero(bodyOf(bytes, childOf(bytes, parent, id)) ?? new Uint8Array());
}
