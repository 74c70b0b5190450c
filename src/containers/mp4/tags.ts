import { bigEndian, copyOf } from '../../bits/bytes.js';
import type { Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import { inMemory, type RandomAccess } from '../../items/source.js';
import type { Labels, TagEntry } from '../../items/tag-entries.js';
import {
  MAX_TAG_BYTES,
  MAX_TAG_ENTRIES,
  surplusOf,
  TAG_NAMES,
  tagWords,
  textEntry,
  withOthers,
} from '../../items/tag-entries.js';
import { textBeforeZero } from '../../text/decode.js';
import { count } from '../../text/words.js';
import { GAPLESS_TAG } from '../../wrappers/tags/gapless.js';
import { BOX_HEADER_BYTES, type Box, boxAt, boxesIn } from './boxes.js';
import { VERSION_AND_FLAGS_BYTES } from './headers.js';
import { DATA_TYPES, FREE_FORM, NUMBERED_GENRE, TAG_BOXES } from './tag-boxes.js';

// This file reads the tags of an MP4 file. Each item is kept as it is stored, with what other formats can take of it.

/** A type and a locale stand before the value of an iTunes tag. */
const DATA_HEADER_BYTES = 8;
/** A length and a language stand before the text of a QuickTime tag. */
const QUICKTIME_HEADER_BYTES = 4;
const MAX_QUICKTIME_BYTES = 0xffff;

/** Returns the tags, and apart from them the text of iTunSMPB, which is true of this file alone. */
export function* readTags(file: RandomAccess, moov: Box): Reader<Labels & { gapless: string | undefined }> {
  const { items, hasKeys, plain } = yield* fetching(() => findTags(file, moov));
  const [tags, unread]: [TagEntry[], string[]] = [[], hasKeys ? ["the tags under QuickTime's keys"] : []];
  unread.push(...surplusOf(items.length, 'tags'));
  let room = MAX_TAG_BYTES;
  for (const { type, start, end } of items.slice(0, MAX_TAG_ENTRIES)) {
    if (end - start > room || end > Math.min(moov.end, file.size)) {
      unread.push(`${tagWords(nameOf(type))} (which claims ${count(end - start, 'byte')})`);
      continue;
    }
    room -= end - start;
    tags.push(entryOf(yield* fetching(() => copyOf(file.read(start, end - start))), type));
  }
  const isGapless = ({ name }: TagEntry): boolean => name === GAPLESS_TAG;
  const others = tags.filter((tag) => !isGapless(tag));
  return { tags: withOthers(others, plain), unread, gapless: tags.find(isGapless)?.text };
}

function findTags(file: RandomAccess, moov: Box): { items: Box[]; hasKeys: boolean; plain: TagEntry[] } {
  const udta = boxAt(file, moov, 'udta');
  const meta = boxAt(file, udta, 'meta');
  // QuickTime's meta box has no version and flags.
  const inMeta = (type: string): Box | undefined =>
    meta &&
    (boxAt(file, { body: meta.body + VERSION_AND_FLAGS_BYTES, end: meta.end }, type) ?? boxAt(file, meta, type));
  const ilst = inMeta('ilst');
  const items: Box[] = [];
  for (const item of ilst ? boxesIn(file, ilst) : [])
    if (item.type !== 'free' && items.push(item) > MAX_TAG_ENTRIES) break;
  const plain = Object.entries(TAG_BOXES).flatMap(([name, type]) => {
    const box = type.startsWith('©') ? boxAt(file, udta, type) : undefined;
    if (!box) return [];
    const bytes = file.read(box.body, Math.min(box.end - box.body, MAX_QUICKTIME_BYTES));
    return textEntry(
      name,
      textBeforeZero(bytes.subarray(QUICKTIME_HEADER_BYTES, QUICKTIME_HEADER_BYTES + bigEndian(bytes, 0, 2))),
    );
  });
  return { items, hasKeys: inMeta('keys') !== undefined, plain };
}

function entryOf(stored: Uint8Array, type: string): TagEntry {
  const parts: Box[] = [];
  for (const part of boxesIn(inMemory(stored), { body: BOX_HEADER_BYTES, end: stored.length }))
    if (parts.push(part) === MAX_TAG_ENTRIES) break;
  const bodies = (wanted: string): Uint8Array[] =>
    parts.flatMap(({ type, body, end }) => (type === wanted ? [stored.subarray(body, end)] : []));
  const data = bodies('data');
  const values = data.map((body) => body.subarray(DATA_HEADER_BYTES));
  const [value = new Uint8Array()] = values;
  const [freeName] = type === FREE_FORM ? bodies('name') : [];
  const name = freeName ? textBeforeZero(freeName.subarray(VERSION_AND_FLAGS_BYTES)) : nameOf(type);

  if (type === TAG_BOXES.cover) return { name, stored, pictures: values };
  if (type === NUMBERED_GENRE) return { name: 'genre', stored, text: `(${bigEndian(value, 0, 2) - 1})` };
  if (type === TAG_BOXES.track || type === TAG_BOXES.disc) {
    const [number, total] = [bigEndian(value, 2, 2), bigEndian(value, 4, 2)];
    return { name, stored, text: total ? `${number}/${total}` : String(number) };
  }
  const isText = data.every((body) => bigEndian(body, 0, 4) === DATA_TYPES.utf8);
  return { name, stored, text: isText ? values.map(textBeforeZero).join(' / ') : undefined };
}

function nameOf(type: string): string {
  return TAG_NAMES.find((name) => TAG_BOXES[name] === type) ?? type;
}
