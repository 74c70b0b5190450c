import { concat } from '../../bits/bytes.js';
import { type Chapter, type Labels, pictureTypeOf } from '../../items/tag-entries.js';
import { FRAME_IDS, FRONT_COVER } from './id3v2-ids.js';

// This file writes tags, cover and chapters as an ID3v2.4 tag.

const UTF8 = 3;
const OTHER_PICTURE = 0;
const UNKNOWN_LANGUAGE = 'XXX';
/** These flags of a table of contents say that it is the root, and that its entries are in order. */
const TOP_LEVEL_AND_ORDERED = 0x03;
const MAX_CONTENTS = 255;
const NO_OFFSET = 0xffffffff;

type Field = string | number | Uint8Array;

/** Returns the tag, which has no bytes if there is nothing to say. */
export function writeId3v2({ tags = [], chapters = [] }: Labels): Uint8Array {
  // A frame of each kind may stand only once, and has its values divided by zeros.
  const texts = new Map<string, string[]>();
  for (const { name, text } of tags) if (text) texts.set(name, [...(texts.get(name) ?? []), text]);
  const body = concat([
    ...[...texts].map(([name, values]) => textFrame(name, values)),
    ...tags.flatMap(({ pictures = [] }) => pictures).map(pictureFrame),
    ...chapterFrames(chapters),
  ]);
  return body.length > 0 ? joined('ID3', 4, 0, 0, syncsafe(body.length), body) : body;
}

function textFrame(name: string, values: readonly string[]): Uint8Array {
  const id = Object.entries(FRAME_IDS).find(([known]) => known === name)?.[1][0];
  if (id === 'COMM' || id === 'USLT') return frame(id, UTF8, UNKNOWN_LANGUAGE, 0, values.join('\n'));
  const text = values.join('\0');
  return id && id !== 'APIC' ? frame(id, UTF8, text) : frame('TXXX', UTF8, name, 0, text);
}

/** Each picture needs a description of its own. */
function pictureFrame(picture: Uint8Array, index: number): Uint8Array {
  const [kind, description] = index === 0 ? [FRONT_COVER, ''] : [OTHER_PICTURE, String(index + 1)];
  return frame('APIC', UTF8, `image/${pictureTypeOf(picture) ?? ''}`, 0, kind, description, 0, picture);
}

function chapterFrames(chapters: readonly Chapter[]): Uint8Array[] {
  const ids = chapters.map((_, at) => `ch${at}\0`);
  const frames = chapters.map(({ start, end = start, title }, at) => {
    const times = [start, end].map((time) => Math.round(1000 * time));
    const fields = [...times, NO_OFFSET, NO_OFFSET].map((value) => digits(value, 8));
    return frame('CHAP', ids[at] ?? '', ...fields, frame('TIT2', UTF8, title));
  });
  // Players find the chapters without a table too, where it cannot list them all.
  if (ids.length === 0 || ids.length > MAX_CONTENTS) return frames;
  return [frame('CTOC', 'toc\0', TOP_LEVEL_AND_ORDERED, ids.length, ...ids), ...frames];
}

function frame(id: string, ...fields: Field[]): Uint8Array {
  const body = joined(...fields);
  return joined(id, syncsafe(body.length), 0, 0, body);
}

function joined(...fields: Field[]): Uint8Array {
  const bytesOf = (field: Field): Uint8Array =>
    typeof field === 'string'
      ? new TextEncoder().encode(field)
      : typeof field === 'number'
        ? Uint8Array.of(field)
        : field;
  return concat(fields.map(bytesOf));
}

function syncsafe(value: number): Uint8Array {
  return digits(value, 7);
}

/** Returns four bytes, each with so many bits of the value. */
function digits(value: number, bits: number): Uint8Array {
  return Uint8Array.from([3, 2, 1, 0], (place) => (value >>> (bits * place)) & (2 ** bits - 1));
}
