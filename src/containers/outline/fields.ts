import { bigEndian } from '../../bits/bytes.js';
import type { RandomAccess } from '../../items/source.js';
import { decodeText } from '../../text/decode.js';
import { clamp, hex, hexBytes } from '../../text/numbers.js';
import { type ByteSpan, opaque, type Part, unlessEmpty } from './part.js';

// The containers' own readers find each structure. A layout only gives names to the bits of its fixed fields.

type Words = ((value: number) => string | undefined) | Readonly<Record<number, string>>;
/** A field is a number of so many bits, perhaps with words for its values. Or it is so many bytes, of text unless `words` says what they are. */
type Form = number | readonly [bits: number, words: Words] | { bytes: number; words?: () => string };
export type FieldLayout = Readonly<Record<string, Form>>;

/** A longer text is shown only this far. */
const MAX_TEXT_BYTES = 256;

export const FOUR_LETTERS: Form = { bytes: 4 };

export const inHex = (value: number): string => `0x${hex(value, 2)}`;

/** A field list reads one field after another. Those that would reach past its end are left out. */
export class FieldList {
  readonly parts: Part[] = [];
  readonly #file: RandomAccess;
  readonly #end: number;
  readonly #order: typeof bigEndian;
  #bit: number;

  constructor(file: RandomAccess, { start, end }: ByteSpan, order = bigEndian) {
    this.#file = file;
    this.#bit = 8 * start;
    this.#end = Math.min(end, file.size);
    this.#order = order;
  }

  /** These are the bytes after the last field. */
  get rest(): ByteSpan {
    return { start: Math.min(Math.ceil(this.#bit / 8), this.#end), end: this.#end };
  }

  add(layout: FieldLayout): this {
    for (const [name, form] of Object.entries(layout)) {
      if (typeof form === 'number') this.#addNumber(name, form, {});
      else if ('bytes' in form) this.#addBytes(name, form.bytes, form.words);
      else this.#addNumber(name, ...form);
    }
    return this;
  }

  /** Returns the fields, and the bytes after them under this name. */
  withRest(name: string): Part[] {
    return [...this.parts, ...unlessEmpty(name, this.rest)];
  }

  /** Returns the value of the last field of this name, or 0 if it was left out. */
  get(name: string): number {
    return this.parts.findLast((part) => part.name === name)?.value ?? 0;
  }

  #addBytes(name: string, length: number, words: (() => string) | undefined): void {
    const span = { start: this.#bit / 8, end: this.#bit / 8 + length };
    this.#bit += 8 * length;
    if (span.end <= this.#end)
      this.parts.push(...(words ? [opaque(name, span, words())] : textPart(this.#file, name, span)));
  }

  #addNumber(name: string, bits: number, words: Words): void {
    const bit = this.#bit;
    this.#bit += bits;
    if (this.#bit > 8 * this.#end) return;
    const start = Math.floor(bit / 8);
    const bytes = this.#file.read(start, Math.ceil(this.#bit / 8) - start);
    const whole = this.#order(bytes, 0, bytes.length);
    const value = Math.floor(whole / 2 ** (8 * (start + bytes.length) - this.#bit)) % 2 ** bits;
    const meaning = typeof words === 'function' ? words(value) : words[value];
    // A number cannot hold all that 64 bits can.
    if (Number.isSafeInteger(whole)) this.parts.push({ name, bit, bits, value, ...(meaning && { meaning }) });
    else this.parts.push({ name, bit, bits, meaning: hexBytes(bytes) });
  }
}

export function fieldsIn(file: RandomAccess, span: ByteSpan, layout: FieldLayout, order = bigEndian): Part[] {
  return new FieldList(file, span, order).add(layout).parts;
}

function textIn(file: RandomAccess, { start, end }: ByteSpan): string {
  const text = decodeText(file.read(start, clamp(end - start, 0, MAX_TEXT_BYTES)));
  return text.replace(/\0+$/, '').replaceAll('\0', ' ') + (end - start > MAX_TEXT_BYTES ? '…' : '');
}

export function textPart(file: RandomAccess, name: string, span: ByteSpan): Part[] {
  return unlessEmpty(name, span, `"${textIn(file, span)}"`);
}

/** Returns a part that shows its first bytes in hex, as suits a config. */
export function bytesPart(file: RandomAccess, name: string, { start, end }: ByteSpan): Part[] {
  const shown = file.read(start, clamp(end - start, 0, MAX_TEXT_BYTES / 16));
  return unlessEmpty(name, { start, end }, hexBytes(shown, ' ') + (shown.length < end - start ? '…' : ''));
}

/** Returns the word under which a table of constants has this value. */
export function nameIn(table: Readonly<Record<string, number>>): (value: number) => string | undefined {
  return (value) => Object.keys(table).find((name) => table[name] === value);
}
