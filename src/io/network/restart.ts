// A server does not always say whether it sends a file or a live stream. A second connection tells them apart, since a
// file starts with the same bytes again.
import { concat } from '../../bits/bytes.js';

/** This is more than the header that a live FLV or Matroska stream sends to every listener. */
const START_BYTES = 32 * 1024;

export class RestartFinder {
  /** The last body started as the one before it did. */
  hasRestarted = false;
  #start: Uint8Array = new Uint8Array();

  /** Yields a connection's body, or none of it if it starts as the last one did. */
  async *unlessRestarted(body: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const known = this.#start;
    let start: Uint8Array = new Uint8Array();
    let isNew = false;
    for await (const chunk of body) {
      const before = start;
      if (start.length < START_BYTES) start = concat([start, chunk.subarray(0, START_BYTES - start.length)]);
      if (!isNew && known.length > 0 && agree(start, known)) {
        this.hasRestarted = start.length >= known.length;
        if (this.hasRestarted) return;
        continue;
      }
      this.#start = start;
      yield isNew ? chunk : concat([before, chunk]);
      isNew = true;
    }
  }
}

function agree(a: Uint8Array, b: Uint8Array): boolean {
  return a.subarray(0, b.length).every((byte, at) => byte === b[at]);
}
