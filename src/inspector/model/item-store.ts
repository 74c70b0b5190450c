// The store gives back the item of any row. To save memory, it parses a frame again from its bytes and its original
// context.

import { BitWriter } from '../../bits/bit-writer.js';
import { bigEndian, concat, copyOf } from '../../bits/bytes.js';
import { Column } from '../../bits/column.js';
import { FieldTree, type SyntaxNode } from '../../bits/field-tree.js';
import type { Explanation } from '../../diagnose/crc/explanation.js';
import type { Frame, FrameContext, Item, Place } from '../../items/item.js';
import type { Extent } from '../../items/positions.js';
import type { KeptInput } from '../../items/source.js';
import { parseFrame } from '../../read/syntax.js';
import type { Scratch } from '../host.js';

/** Only this much of an item is loaded, since a gap or tag can be far longer than anyone will page through. */
const MAX_LOADED_BYTES = 64 * 1024;

/** Each entry in the scratch is JSON, after a length of this many bytes. */
const LENGTH_BYTES = 4;

/** A loaded item comes with all that the panes show of it. */
export interface LoadedItem {
  item: Item;
  bytes: Uint8Array;
  syntax: SyntaxNode[];
  /** The explanation is present only for a frame whose CRC fails. */
  explanation?: Explanation;
}

/** A frame's entry holds what its bytes do not show. Its problems are there only where its surroundings added to them. */
type FrameEntry = Pick<Frame, 'kind' | 'context' | 'causedBy' | 'isRepeat'> & Partial<Pick<Frame, 'problems'>>;

type Entry = FrameEntry | Exclude<Item, Frame>;

export class ItemStore {
  readonly #input: Pick<KeptInput, 'read'>;
  readonly #scratch: Scratch;
  /**
   * This column holds the position of each row's entry in the scratch. Frames with the same context share an
   * entry.
   */
  readonly #entries = new Column(Float64Array);
  /**
   * This column holds the position of each row's bytes in the scratch, or 0 if they are read from the input. The
   * file starts with an entry, so 0 is never a real position.
   */
  readonly #bytes = new Column(Float64Array);
  #context: FrameContext | undefined;
  #contextAt = 0;
  /** A search loads row after row, and nearly all of them share their entry. */
  #lastRead: { position: number; entry: Entry } | undefined;

  constructor(input: Pick<KeptInput, 'read'>, scratch: Scratch) {
    this.#scratch = scratch;
    this.#input = input;
  }

  /** `verbatim` says that the item's bytes lie in one piece, unchanged, at its offset in the input. */
  set(row: number, item: Item, verbatim: boolean): void {
    this.#entries.set(row, item.kind === 'frame' ? this.#entryOf(item) : this.#write({ ...item, bytes: undefined }));
    this.#bytes.set(
      row,
      verbatim || !('bytes' in item) ? 0 : this.#scratch.append(item.bytes.subarray(0, MAX_LOADED_BYTES)),
    );
    // The extents of a frame follow its bytes, after their count.
    if (verbatim || item.kind !== 'frame') return;
    const numbers = item.extents?.flatMap(({ position, offset }) => [position, offset]) ?? [];
    this.#scratch.append(new Uint8Array(Float64Array.from([numbers.length, ...numbers]).buffer));
  }

  load(row: number, { index, offset, length, time }: Place, withSyntax = true): LoadedItem {
    const entry = this.#read(this.#entries.at(row));
    const kept = this.#bytes.at(row);
    const bytes = (kept ? this.#scratch : this.#input).read(kept || offset, Math.min(length, MAX_LOADED_BYTES));
    if (entry.kind !== 'frame') return { item: entry, bytes, syntax: [] };
    const tree = new FieldTree({ opensCodewords: true });
    const content = parseFrame(bytes, entry.context, withSyntax ? tree : undefined);
    const { sampleRate, samplesPerBlock } = content.config;
    const duration = sampleRate && (content.blockCount * samplesPerBlock) / sampleRate;
    const extents = kept && withSyntax ? this.#extentsAt(kept + bytes.length) : undefined;
    return {
      item: { ...content, ...entry, index, offset, length, time, duration, extents },
      bytes,
      syntax: tree.nodes,
    };
  }

  #extentsAt(position: number): Extent[] | undefined {
    const { BYTES_PER_ELEMENT: size } = Float64Array;
    const read = (at: number, length: number): Float64Array =>
      new Float64Array(copyOf(this.#scratch.read(at, size * length)).buffer);
    const [length = 0] = read(position, 1);
    const numbers = read(position + size, length);
    const extentAt = (at: number): Extent => ({ position: numbers[2 * at] ?? 0, offset: numbers[2 * at + 1] ?? 0 });
    return length ? Array.from({ length: length / 2 }, (_, at) => extentAt(at)) : undefined;
  }

  close(): void {
    this.#scratch.close();
  }

  #entryOf({ kind, context, causedBy, isRepeat, problems }: Frame): number {
    if (causedBy || isRepeat) return this.#write({ kind, context, causedBy, isRepeat, problems });
    if (context !== this.#context) [this.#context, this.#contextAt] = [context, this.#write({ kind, context })];
    return this.#contextAt;
  }

  #write(entry: object): number {
    const json = new TextEncoder().encode(JSON.stringify(entry));
    return this.#scratch.append(concat([new BitWriter().write(json.length, 8 * LENGTH_BYTES).finish(), json]));
  }

  #read(position: number): Entry {
    if (this.#lastRead?.position === position) return this.#lastRead.entry;
    const length = bigEndian(this.#scratch.read(position, LENGTH_BYTES), 0, LENGTH_BYTES);
    const entry: Entry = JSON.parse(new TextDecoder().decode(this.#scratch.read(position + LENGTH_BYTES, length)));
    this.#lastRead = { position, entry };
    return entry;
  }
}
