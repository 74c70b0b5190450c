// Gives back the item of any row. A frame is parsed again from its bytes, with the context that it was first read in.

import { BitWriter } from '../../bits/bit-writer.js';
import { bigEndian, concat } from '../../bits/bytes.js';
import { FieldTree, type SyntaxNode } from '../../bits/field-tree.js';
import type { Explanation } from '../../diagnose/crc/explanation.js';
import type { KeptInput } from '../../io/kept-input.js';
import { ScratchFile } from '../../io/scratch-file.js';
import type { Frame, FrameContext, Item, Place } from '../../items/item.js';
import { parseFrame } from '../../read/syntax.js';
import { Column } from './column.js';

/** A gap or tag can be far longer than anyone will page through. */
const MAX_SHOWN_BYTES = 64 * 1024;

export interface Shown {
  item: Item;
  bytes: Uint8Array;
  syntax: SyntaxNode[];
  /** For a frame whose CRC is not in order. */
  explanation?: Explanation;
}

type Entry = { kind: 'frame'; context: FrameContext } | Exclude<Item, Frame>;

export class ItemStore {
  readonly #input: KeptInput;
  readonly #scratch = new ScratchFile();
  /** For each row, where its entry lies in the scratch file. Frames of one context share theirs. */
  readonly #entries = new Column(Float64Array);
  /** The same for its bytes, or 0 if they are to be read from the input. An entry comes first, so none lie at 0. */
  readonly #bytes = new Column(Float64Array);
  #context: FrameContext | undefined;
  #contextAt = 0;

  constructor(input: KeptInput) {
    this.#input = input;
  }

  /** `verbatim` says that the item's bytes lie in one piece, unchanged, at its offset in the input. */
  add(item: Item, verbatim: boolean): void {
    if (item.kind === 'frame' && item.context !== this.#context) {
      this.#context = item.context;
      this.#contextAt = this.#write({ kind: 'frame', context: item.context });
    }
    this.#entries.push(item.kind === 'frame' ? this.#contextAt : this.#write({ ...item, bytes: undefined }));
    this.#bytes.push(
      verbatim || !('bytes' in item) ? 0 : this.#scratch.append(item.bytes.subarray(0, MAX_SHOWN_BYTES)),
    );
  }

  load(row: number, { index, offset, length, time }: Place, withSyntax = true): Shown {
    const entry = this.#read(this.#entries.at(row));
    const kept = this.#bytes.at(row);
    const bytes = (kept ? this.#scratch : this.#input).read(kept || offset, Math.min(length, MAX_SHOWN_BYTES));
    if (entry.kind !== 'frame') return { item: entry, bytes, syntax: [] };
    const tree = new FieldTree();
    const content = parseFrame(bytes, entry.context, withSyntax ? tree : undefined);
    const { sampleRate, samplesPerBlock } = content.config;
    const duration = sampleRate && (content.blockCount * samplesPerBlock) / sampleRate;
    return { item: { ...content, kind: 'frame', index, offset, length, time, duration }, bytes, syntax: tree.nodes };
  }

  close(): void {
    this.#scratch.close();
  }

  #write(entry: object): number {
    const json = new TextEncoder().encode(JSON.stringify(entry));
    return this.#scratch.append(concat([new BitWriter().write(json.length, 32).finish(), json]));
  }

  #read(position: number): Entry {
    const length = bigEndian(this.#scratch.read(position, 4), 0, 4);
    return JSON.parse(new TextDecoder().decode(this.#scratch.read(position + 4, length)));
  }
}
