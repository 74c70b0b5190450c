import { BitWriter } from '../../../bits/bit-writer.js';
import { bigEndian, concat, copyOf } from '../../../bits/bytes.js';
import type { Problem } from '../../../items/item.js';
import { hex } from '../../../text/numbers.js';
import { list } from '../../../text/words.js';
import type { HeaderField } from '../header.js';
import { CRC_BYTES, fieldOf, frameLengthAt, HEADER_BYTES, HEADER_FIELDS, setField } from '../header.js';

// A dialect is a mistake that a writer makes in every frame, and that a small change undoes. This file makes that change.

export type TrueFields = Partial<Record<HeaderField, number>>;

/** The empty dialect is the standard. */
export interface Dialect {
  /** These header fields should have had these values. */
  trueFields?: TrueFields;
  /** The parts of a frame lie in this other order. */
  layout?: LayoutName;
  /** Fill that `frame_length` does not count brings each frame to a multiple of this many bytes. */
  alignment?: number;
  words?: WordOrder;
}

/** The bytes of each word of `size` bytes are reversed. The first whole word starts at the byte `phase`. */
export interface WordOrder {
  size: number;
  phase: number;
}

export const WORD_ORDERS: readonly WordOrder[] = [2, 4, 3, 8].flatMap((size) =>
  Array.from({ length: size }, (_, phase) => ({ size, phase })),
);

/** A stream's headers have this signature, as they are stored. */
export interface FoundDialect {
  dialect: Dialect;
  signature: number;
}

interface Layout {
  lengthAt(bytes: Uint8Array, at: number): number;
  /** Returns the frame in the standard's layout. */
  standard(stored: Uint8Array): Uint8Array;
}

/** Early MPEG-4 has two bits of `emphasis` after `home`. */
export const EMPHASIS = { bit: 28, bits: 2 };

export const LAYOUTS = {
  'old-header': {
    lengthAt: (bytes, at) => bigEndian(bytes, at + 4, 2) >>> 3,
    standard(stored) {
      const shifted = new BitWriter()
        .copy(stored, 0, EMPHASIS.bit)
        .copy(stored, EMPHASIS.bit + EMPHASIS.bits)
        .finish();
      // END is all ones, so a last byte of zeros is only what filled up the two bits.
      const frame = shifted.at(-1) === 0 ? shifted.subarray(0, -1) : shifted;
      setField(frame, 'frame_length', frameLengthAt(frame, 0) - (shifted.length - frame.length));
      return frame;
    },
  },
  'crc-at-end': {
    lengthAt: frameLengthAt,
    standard: (stored) =>
      concat([
        stored.subarray(0, HEADER_BYTES),
        stored.subarray(-CRC_BYTES),
        stored.subarray(HEADER_BYTES, -CRC_BYTES),
      ]),
  },
} satisfies Record<string, Layout>;

export type LayoutName = keyof typeof LAYOUTS;

/** Moves the CRC of a standard frame of one block to its end. */
export function withCrcAtEnd(frame: Uint8Array): Uint8Array {
  const payload = HEADER_BYTES + CRC_BYTES;
  return concat([frame.subarray(0, HEADER_BYTES), frame.subarray(payload), frame.subarray(HEADER_BYTES, payload)]);
}

/** Returns the length that the header at `at` declares, and the distance from it to the next. */
export function measure(bytes: Uint8Array, at: number, { layout, alignment = 1 }: Dialect): [number, number] {
  const length = (layout ? LAYOUTS[layout].lengthAt : frameLengthAt)(bytes, at);
  return [length, alignment * Math.ceil(length / alignment)];
}

/** Returns a copy of the bytes, with these values in the header that they start with. */
export function withFields(bytes: Uint8Array, fields: TrueFields = {}): Uint8Array {
  const changed = copyOf(bytes);
  for (const [field, value] of Object.entries(fields)) setField(changed, field as HeaderField, value);
  return changed;
}

/** Returns a copy in which each whole word from `phase` on is reversed. */
export function withWordsReversed(bytes: Uint8Array, { size, phase }: WordOrder): Uint8Array {
  const reversed = copyOf(bytes);
  for (let word = phase; word + size <= bytes.length; word += size)
    for (let at = 0; at < size; at++) reversed[word + at] = bytes[word + size - 1 - at] as number;
  return reversed;
}

/** Returns the problems that a frame has by its dialect. Fill lies outside the frame, and a misplaced CRC is a wrong one. */
export function dialectProblems(bytes: Uint8Array, { trueFields = {}, layout, words }: Dialect): Problem[] {
  const problems: Problem[] = [];
  const fields = Object.entries(trueFields) as [HeaderField, number][];
  const wrong = fields.filter(([field, value]) => fieldOf(bytes, field) !== value);
  const field = wrong[0]?.[0];
  if (field) {
    const faults = wrong.map(
      ([name, value]) => `${name} is ${shown(name, fieldOf(bytes, name))}, not ${shown(name, value)}`,
    );
    problems.push({
      code: 'wrong-header-field',
      message: list(faults, 'and'),
      bit: HEADER_FIELDS[field][0],
      facts: { field },
    });
  }
  if (layout === 'old-header')
    problems.push({ code: layout, message: 'its header has two bits of emphasis', bit: EMPHASIS.bit });
  if (words) {
    const message = `its bytes are reversed in words of ${words.size}`;
    problems.push({ code: 'swapped-bytes', message, facts: { wordSize: words.size } });
  }
  return problems;
}

function shown(field: HeaderField, value: number): string {
  return field === 'syncword' ? hex(value, 3) : String(value);
}
