import { bigEndian } from './bytes.js';
import { ERROR_NODE, type FieldTree, type SyntaxNode } from './field-tree.js';

/** A fault is a place where the bits break a rule of the syntax. */
export interface Fault {
  /** This is the first bit of the field that breaks the rule. */
  bit: number;
  /** Reading stopped at this bit, so whatever caused the fault lies before it. */
  reached: number;
  message: string;
}

/** A meaning explains a field's value. It is a list with one text for each value, or a function of the value. */
export type Meaning = readonly string[] | ((value: number) => string | undefined);

export const OVERRUN = 'the data ends before its syntax does';

let sharedView: DataView = new DataView(new ArrayBuffer(0));

/**
 * A bit reader reads fields, most significant bit first, and records them in a tree if it was given one.
 *
 * The first fault sticks: from then on every read gives 0 and consumes nothing, so a syntax function can read like
 * its table, and only loops that end on data need to look at `fault`. Resync and bit correction try millions of walks
 * that fail, which exceptions would make slow.
 */
export class BitReader {
  readonly bytes: Uint8Array;
  readonly tree: FieldTree | undefined;
  position = 0;
  end: number;
  fault: Fault | undefined = undefined;
  #fieldStart = 0;
  readonly #view: DataView;
  /** The bytes start at `#origin` in the view. `#lastWord` is the last of them at which a 32-bit word can be read. */
  readonly #origin: number;
  readonly #lastWord: number;

  constructor(bytes: Uint8Array, tree?: FieldTree) {
    this.bytes = bytes;
    this.tree = tree;
    this.end = bytes.length * 8;
    // Thousands of frames in a row lie in one buffer, and a view costs more than a header does to read.
    if (sharedView.buffer !== bytes.buffer) sharedView = new DataView(bytes.buffer);
    this.#view = sharedView;
    this.#origin = bytes.byteOffset;
    this.#lastWord = sharedView.byteLength - this.#origin - 4;
  }

  get remaining(): number {
    return Math.max(0, this.end - this.position);
  }

  /** Returns a reader for the next `width` bits alone, whose faults stay its own. This reader moves past them. */
  fork(width: number): BitReader {
    const inner = new BitReader(this.bytes, this.fault ? undefined : this.tree);
    inner.position = this.position;
    inner.end = Math.min(this.position + width, this.end);
    this.seek(this.position + width);
    return inner;
  }

  /** Returns a reader for the rest that records nothing. This reader stays where it is. */
  ahead(): BitReader {
    const copy = new BitReader(this.bytes);
    copy.position = this.position;
    copy.end = this.end;
    return copy;
  }

  /** Makes the fault of a fork this reader's own. */
  adopt({ fault }: BitReader): void {
    if (!fault || this.fault) return;
    this.fault = fault;
    this.end = -1;
  }

  /**
   * Returns at least 25 bits from `position`, at the top of a 32-bit word. Bits past the end are arbitrary, so the
   * caller must `seek` afterwards, which detects the overrun.
   */
  window(position: number): number {
    const at = position >>> 3;
    return (
      (at <= this.#lastWord ? this.#view.getInt32(this.#origin + at) : bigEndian(this.bytes, at, 4) | 0) <<
      (position & 7)
    );
  }

  /** Returns a full 32 bits from `position`, where `window` promises only 25. */
  fullWindow(position: number): number {
    return (this.window(position) & 0xffff0000) | (this.window(position + 16) >>> 16);
  }

  /** Moves on to `position`, as a loop over `window` does when it is done. */
  seek(position: number): void {
    if (position <= this.end) this.position = position;
    else if (!this.fault) {
      const from = this.position;
      this.position = this.end;
      this.fail(OVERRUN, from);
    }
  }

  /** Reads 1 to 25 bits without recording them. */
  read(width: number): number {
    const start = this.position;
    if (start + width > this.end) {
      this.seek(start + width);
      return 0;
    }
    this.#fieldStart = start;
    this.position = start + width;
    return this.window(start) >>> (32 - width);
  }

  field(name: string, width: number, meaning?: Meaning): number {
    const value = this.read(width);
    if (this.tree !== undefined && !this.fault) this.#record(name, width, value, meaning);
    return value;
  }

  flag(name: string, meaning?: Meaning): boolean {
    return this.field(name, 1, meaning) === 1;
  }

  /** Skips bits whose values do not affect parsing, and records them as one node. */
  skip(name: string, width: number, meaning?: string): void {
    const from = this.position;
    this.seek(from + width);
    this.span(name, from, meaning);
  }

  /** Records everything since `from` as one node. */
  span(name: string, from: number, meaning?: string): void {
    if (this.tree === undefined || this.fault || this.position === from) return;
    this.tree.add({ name, bit: from, bits: this.position - from, ...(meaning !== undefined && { meaning }) });
  }

  /** Records everything since `from` as one node, which is a group if its parts are given. */
  group(name: string, from: number, children: SyntaxNode[] | undefined, meaning?: string): void {
    if (!children?.length) this.span(name, from, meaning);
    else if (!this.fault)
      this.tree?.add({
        name,
        bit: from,
        bits: this.position - from,
        ...(meaning !== undefined && { meaning }),
        children,
      });
  }

  /** Pads to a whole number of bytes counted from `origin`, which need not be on a byte boundary itself. */
  align(origin: number): void {
    this.skip('byte_alignment', (origin - this.position) & 7);
  }

  open(name: string): void {
    this.tree?.open(name, this.position);
  }

  close(meaning?: string): void {
    this.tree?.close(this.position, meaning);
  }

  /** Stops parsing with a fault. The last field read is taken to break the rule, unless `bit` says otherwise. */
  fail(message: string, bit: number = this.#fieldStart): void {
    if (this.fault) return;
    this.fault = { bit, reached: this.position, message };
    this.tree?.add({ name: ERROR_NODE, bit, bits: this.position - bit, meaning: message });
    this.end = -1;
  }

  #record(name: string, width: number, value: number, meaning: Meaning | undefined): void {
    const text = typeof meaning === 'function' ? meaning(value) : meaning?.[value];
    this.tree?.add({ name, bit: this.#fieldStart, bits: width, value, ...(text !== undefined && { meaning: text }) });
  }
}
