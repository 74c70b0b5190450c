import type { ByteWindow, Reader } from '../../items/byte-window.js';

/** Drops all that is left of an input, and returns the number of its bytes. */
export function* discardRest(input: ByteWindow): Reader<number> {
  const start = input.position;
  for (;;) {
    input.advance(input.available);
    input.takeEvents(input.position);
    if (input.closed) return input.position - start;
    yield;
  }
}
