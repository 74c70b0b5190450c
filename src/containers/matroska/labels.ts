import { copyOf } from '../../bits/bytes.js';
import type { Labels, TagEntry } from '../../items/tag-entries.js';
import { coverEntry, MAX_TAG_ENTRIES, pictureTypeOf, surplusOf, tagWords, textEntry } from '../../items/tag-entries.js';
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
/** Muxers write these about each track unasked, and most would be untrue of another file. */
const OF_THE_MUXER = /^(BPS|DURATION|NUMBER_OF_\w+|_STATISTICS_\w+|SOURCE_ID|ENCODER|HANDLER_NAME|VENDOR_ID)(-\w+)?$/i;

const READERS = new Map<number, (bytes: Uint8Array, element: Element, trackUid: number | undefined) => Labels>([
  [ID.Info, (bytes, info) => ({ tags: textEntry('title', textOf(bytes, info, ID.Title)) })],
  [ID.Tags, tagsIn],
  [ID.Chapters, chaptersIn],
  [ID.Attachments, coverIn],
]);

export function labelsIn(bytes: Uint8Array, element: Element, trackUid: number | undefined): Labels {
  const read = READERS.get(element.id);
  if (!read || element.end <= bytes.length) return read?.(bytes, element, trackUid) ?? {};
  return { unread: [`the ${nameOfElement(element.id)} element (which claims ${count(element.end, 'byte')})`] };
}

function tagsIn(bytes: Uint8Array, element: Element, trackUid: number | undefined): Labels {
  const targetOf = (tag: Element, id: number): number | undefined =>
    unsignedOf(bytes, childOf(bytes, childOf(bytes, tag, ID.Targets), id));
  const isOfPiece = (tag: Element): boolean => targetOf(tag, ID.TargetTypeValue) === PIECE;
  const isOfPart = (tag: Element): boolean =>
    [ID.TagTrackUID, ID.TagChapterUID, ID.TagAttachmentUID].some((id) => targetOf(tag, id));
  // The tags of another track are no loss to this one.
  const groups = listed(bytes, element, ID.Tag).filter(
    (tag) => (targetOf(tag, ID.TagTrackUID) || trackUid) === trackUid,
  );
  const hasPiece = groups.some((tag) => isOfPiece(tag) && !isOfPart(tag));
  const [tags, unread]: [TagEntry[], Set<string>] = [[], new Set()];
  let entries = 0;
  for (const tag of groups) {
    const [isOfAlbum, isOfFile] = [hasPiece && !isOfPiece(tag), !isOfPart(tag)];
    for (const simpleTag of listed(bytes, tag, ID.SimpleTag)) {
      if (++entries > MAX_TAG_ENTRIES) return { tags, unread: [...unread, ...surplusOf(entries, 'tags')] };
      const name = textOf(bytes, simpleTag, ID.TagName);
      if (childOf(bytes, simpleTag, ID.SimpleTag)) unread.add('the nested tags');
      if (childOf(bytes, simpleTag, ID.TagBinary)) unread.add(tagWords(name));
      if (isOfFile)
        tags.push(...textEntry((isOfAlbum && ALBUM_NAMES.get(name)) || name, textOf(bytes, simpleTag, ID.TagString)));
      else if (!OF_THE_MUXER.test(name)) unread.add('the tags of a single track, chapter or attachment');
    }
  }
  return { tags, unread: [...unread] };
}

/** Other formats have one flat list, which gets the chapters that a player shows first. */
function chaptersIn(bytes: Uint8Array, element: Element): Labels {
  const [edition, ...others] = listed(bytes, element, ID.EditionEntry);
  const atoms = listed(bytes, edition, ID.ChapterAtom);
  const isHidden = (atom: Element): boolean => Boolean(unsignedOf(bytes, childOf(bytes, atom, ID.ChapterFlagHidden)));
  const chapters = atoms
    .slice(0, MAX_TAG_ENTRIES)
    .filter((atom) => !isHidden(atom))
    .map((atom) => ({
      start: (unsignedOf(bytes, childOf(bytes, atom, ID.ChapterTimeStart)) ?? 0) / NANOSECONDS,
      title: textOf(bytes, childOf(bytes, atom, ID.ChapterDisplay), ID.ChapString),
    }));
  const unread = [
    ...(atoms.some((atom) => childOf(bytes, atom, ID.ChapterAtom)) ? ['the nested chapters'] : []),
    ...(atoms.some(isHidden) ? ['the hidden chapters'] : []),
    ...(others.length > 0 ? ['the chapters of later editions'] : []),
    ...surplusOf(atoms.length, 'chapters'),
  ];
  return { chapters, unread };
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

/** Where there are too many, one more is listed, which shows that. */
function listed(bytes: Uint8Array, parent: Element | undefined, id: number): Element[] {
  const found: Element[] = [];
  for (const child of childrenOf(bytes, parent)) {
    if (found.length > MAX_TAG_ENTRIES) break;
    if (child.id === id) found.push(child);
  }
  return found;
}

function textOf(bytes: Uint8Array, parent: Element | undefined, id: number): string {
  return textBeforeZero(bodyOf(bytes, childOf(bytes, parent, id)) ?? new Uint8Array());
}
