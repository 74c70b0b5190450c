// An index counts in the bytes as they were before a text-mode transfer. This file gives random access to those.

import { firstWhere } from '../bits/column.js';
import { ByteWindow, PAUSE, type Reader } from '../items/byte-window.js';
import { fetching } from '../items/fetching.js';
import { CHUNK_BYTES, type RandomAccess } from '../items/source.js';
import { addedReturn, carriageReturns, withoutReturns } from './text-mode.js';

export class TextModeFile implements RandomAccess {
  readonly size: number;
  /** These are the positions, in the restored file, of each 0A that was given a 0D. */
  readonly lineFeeds: readonly number[];
  readonly #given: RandomAccess;

  static *open(given: RandomAccess): Reader<TextModeFile> {
    const lineFeeds: number[] = [];
    for (let start = 0; start < given.size; start += CHUNK_BYTES) {
      const chunk = yield* fetching(() => given.read(start, CHUNK_BYTES + 1));
      for (const at of carriageReturns(chunk)) lineFeeds.push(start + at - lineFeeds.length);
      yield PAUSE;
    }
    return new TextModeFile(given, lineFeeds);
  }

  private constructor(given: RandomAccess, lineFeeds: readonly number[]) {
    this.#given = given;
    this.lineFeeds = lineFeeds;
    this.size = given.size - this.lineFeeds.length;
  }

  read(position: number, length: number): Uint8Array {
    const from = position + this.addedBefore(position);
    const end = position + length;
    return withoutReturns(this.#given.read(from, end + this.addedBefore(end) - from));
  }

  /** Counts the bytes that the transfer added to those before `position`. */
  addedBefore(position: number): number {
    return firstWhere(this.lineFeeds.length, (at) => (this.lineFeeds[at] as number) >= position);
  }
}

/** A demuxer writes the restored file's bytes here. They get their offsets in the input, and each added 0D its event. */
export class TextModeWindow extends ByteWindow {
  readonly #file: TextModeFile;
  #reported = 0;

  constructor(file: TextModeFile) {
    super();
    this.#file = file;
  }

  override write(bytes: Uint8Array, position = 0): void {
    const file = this.#file;
    const end = position + bytes.length;
    for (let from = position, added = file.addedBefore(position + 1); ; added++) {
      const to = Math.min(end, file.lineFeeds[added] ?? end);
      this.report(added);
      super.write(bytes.subarray(from - position, to - position), from + added);
      if (to === end) return;
      from = to;
    }
  }

  /** Records the events of the first `count` added bytes, or of all, as far as they have none yet. */
  report(count = this.#file.lineFeeds.length): void {
    for (; this.#reported < count; this.#reported++)
      this.addEvent(addedReturn((this.#file.lineFeeds[this.#reported] as number) + this.#reported));
  }
}
