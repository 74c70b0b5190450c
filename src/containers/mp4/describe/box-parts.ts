import { MAX_CONFIG_BYTES } from '../../../items/packet.js';
import type { RandomAccess } from '../../../items/source.js';
import { hexBytes } from '../../../text/numbers.js';
import { count } from '../../../text/words.js';
import { textPart } from '../../outline/fields.js';
import { type ByteSpan, bulk, type Part, partGroup, unlessEmpty, unreadable } from '../../outline/part.js';
import { SOUND_ENTRY_BYTES } from '../audio-tracks.js';
import { BOX_HEADER_BYTES, type Box, boxesIn } from '../boxes.js';
import { decoderConfig } from '../esds.js';
import { handlerOf } from '../headers.js';
import { BOX_WORDS, boxFields, type EntryTable, entryTable } from './box-fields.js';

// This file turns a box, and all that lies in it, into parts.

const PARENTS = new Set(
  'moov trak edts mdia minf dinf dref stbl stsd mp4a wave sinf schi mvex moof traf mfra udta meta ilst tref'.split(' '),
);
const HANDLERS: Readonly<Record<string, string>> = { soun: 'an audio track', vide: 'a video track' };
const TEXT_INDICATOR = 1;

/** Returns a box with only its fields and the given parts in it. */
export function boxWith(file: RandomAccess, box: Box, inside: readonly Part[]): Part {
  return partGroup(box.type, box, () => [...boxFields(file, box).parts, ...inside], wordsFor(file, box));
}

/** `isTag` says that the box is an item of a list of tags, which may have any type. */
export function boxPart(file: RandomAccess, box: Box, isTag = false): Part {
  const part = partGroup(box.type, box, () => partsOfBox(file, box, isTag), wordsFor(file, box));
  return box.type === 'moof' ? bulk(part) : part;
}

export function* boxParts(file: RandomAccess, { start, end }: ByteSpan, areTags = false): Generator<Part> {
  let reached = start;
  for (const box of boxesIn(file, { body: start, end })) {
    // A box is kept within its parent, so that no byte is listed under two.
    const isTooLong = box.end > end && end < file.size;
    const part = boxPart(file, isTooLong ? { ...box, end } : box, areTags);
    yield isTooLong
      ? { ...part, meaning: `claims ${count(box.end - box.start, 'byte')}, more than its parent holds` }
      : part;
    reached = box.end;
  }
  const rest = { start: reached, end };
  yield* end - reached < BOX_HEADER_BYTES ? unlessEmpty('padding', rest) : [unreadable(rest, 'box')];
}

function* partsOfBox(file: RandomAccess, box: Box, isTag: boolean): Generator<Part> {
  const { type } = box;
  const fields = boxFields(file, box);
  const { rest } = fields;
  const table = entryTable(file, box);
  yield* fields.parts;
  if (table) yield bulk(partGroup('entries', table, () => entriesOf(table), String(table.length)));
  else if (type === 'mp4a') {
    const start = box.body + (SOUND_ENTRY_BYTES[fields.get('entry_version')] ?? rest.start - box.body);
    yield* unlessEmpty('quicktime_fields', { start: rest.start, end: start });
    yield* boxParts(file, { start, end: rest.end });
  } else if (isTag || PARENTS.has(type)) yield* boxParts(file, rest, type === 'ilst');
  else if (type === 'ftyp') yield* textPart(file, 'compatible_brands', rest);
  else if (type === 'data' && fields.get('type_indicator') === TEXT_INDICATOR) yield* textPart(file, 'value', rest);
  else yield* unlessEmpty('content', rest, type === 'esds' ? descriptorWords(file, box) : undefined);
}

function* entriesOf(table: EntryTable): Generator<Part> {
  for (let at = 0; at < table.length; at++) yield* table.entry(at);
}

function descriptorWords(file: RandomAccess, esds: Box): string {
  const { codec, audioSpecificConfig } = decoderConfig(file, esds);
  return audioSpecificConfig
    ? `${codec}, config ${hexBytes(audioSpecificConfig.subarray(0, MAX_CONFIG_BYTES))}`
    : codec;
}

function wordsFor(file: RandomAccess, box: Box): string | undefined {
  return box.type === 'trak' ? (HANDLERS[handlerOf(file, box) ?? ''] ?? 'a track') : BOX_WORDS[box.type];
}
