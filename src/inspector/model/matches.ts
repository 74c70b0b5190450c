import { Column } from '../../bits/column.js';
import type { OpenStream } from './open-stream.js';
import { type Query, rowMeets, type Scan, type ScanStatus } from './scan.js';

/** This is a view of the rows that the list shows. */
export interface ListedRows {
  length: number;
  rowAt(position: number): number;
  /** Returns the row's position in the list or, if it is hidden, that of the last listed row before it, or -1. */
  positionOf(row: number): number;
}

/**
 * The matches are the frames that pass a filter. They are gathered outwards from the cursor, so that the part of the
 * list in view fills first, wherever in a long stream it lies.
 */
export class Matches implements ListedRows, Scan {
  readonly #stream: OpenStream;
  readonly #query: Query;
  readonly #origin: number;
  /** These columns hold each match's distance from the origin, which itself counts as lying after. */
  readonly #before = new Column(Uint32Array);
  readonly #after = new Column(Uint32Array);
  /** The rows from `#low` up to but excluding `#high` have been tested. */
  #low: number;
  #high: number;

  constructor(stream: OpenStream, query: Query, origin: number) {
    this.#stream = stream;
    this.#query = query;
    this.#origin = origin;
    this.#low = origin;
    this.#high = origin;
  }

  get length(): number {
    return this.#before.length + this.#after.length;
  }

  /** Returns the share of the rows that have been tested, from 0 to 1. */
  get progress(): number {
    return (this.#high - this.#low) / this.#stream.expectedRows;
  }

  /** Says whether the list is as complete as it can be. That of a broadcast still grows with it. */
  get isComplete(): boolean {
    const { index, isIndexed, isLive } = this.#stream;
    return this.#low === 0 && (isLive || (isIndexed && this.#high === index.length));
  }

  /** Returns the first match from the origin on or, once it is known that there is none, the last one before it. */
  get nearest(): number | undefined {
    if (this.#after.length) return this.rowAt(this.#before.length);
    return this.length && this.#high === this.#stream.index.length ? this.rowAt(this.length - 1) : undefined;
  }

  rowAt(position: number): number {
    const past = position - this.#before.length;
    return past < 0 ? this.#origin - this.#before.at(-past - 1) : this.#origin + this.#after.at(past);
  }

  positionOf(row: number): number {
    const distance = row - this.#origin;
    const past = distance < 0 ? -2 - this.#before.floor(-distance - 1) : this.#after.floor(distance);
    return this.#before.length + past;
  }

  step(): ScanStatus {
    const hasRowsBefore = this.#low > 0;
    const hasRowsAfter = this.#high < this.#stream.index.length;
    if (hasRowsAfter) this.#test(this.#high++, this.#after);
    if (hasRowsBefore) this.#test(--this.#low, this.#before);
    if (hasRowsBefore || hasRowsAfter) return 'working';
    return this.#stream.isIndexed ? 'done' : 'waiting';
  }

  #test(row: number, side: Column): void {
    if (rowMeets(this.#stream, row, this.#query)) side.push(Math.abs(row - this.#origin));
  }
}
