import type { OpenStream } from './open-stream.js';
import { type Query, rowMeets, type Scan, type ScanStatus } from './scan.js';

/** A seek asks for the nearest frame, to one side of the cursor, that meets all of its queries. */
export interface Seek {
  queries: readonly Query[];
  direction: 1 | -1;
  /** After the last row, the search goes on from the first, as far as the cursor. */
  wraps: boolean;
}

/** A frame search carries out a seek. */
export class FrameSearch implements Scan {
  /** This is the row that was found. */
  match: number | undefined;
  readonly #stream: OpenStream;
  readonly #seek: Seek;
  readonly #start: number;
  readonly #isListed: (row: number) => boolean;
  #tested = 0;
  #row: number;
  #hasWrapped = false;

  constructor(stream: OpenStream, seek: Seek, start: number, isListed: (row: number) => boolean) {
    this.#stream = stream;
    this.#seek = seek;
    this.#start = start;
    this.#row = start;
    this.#isListed = isListed;
  }

  /** Returns the share of the rows in its way that the search has tested, from 0 to 1. */
  get progress(): number {
    const { expectedRows } = this.#stream;
    const ahead = this.#seek.direction > 0 ? expectedRows - 1 - this.#start : this.#start;
    return this.#tested / Math.max(1, this.#seek.wraps ? expectedRows : ahead);
  }

  step(): ScanStatus {
    const { index, isIndexed, isLive } = this.#stream;
    let row = this.#row + this.#seek.direction;
    if (row >= index.length) {
      // A broadcast has no end to wait for.
      if (!isIndexed && !isLive) return 'waiting';
      if (!this.#seek.wraps || this.#hasWrapped) return 'done';
      this.#hasWrapped = true;
      row = 0;
    }
    if (row < 0 || (this.#hasWrapped && row > this.#start)) return 'done';
    this.#row = row;
    this.#tested++;
    const isMatch = this.#isListed(row) && this.#seek.queries.every((query) => rowMeets(this.#stream, row, query));
    if (isMatch) this.match = row;
    return isMatch ? 'done' : 'working';
  }
}
