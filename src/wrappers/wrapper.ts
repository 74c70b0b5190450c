import { ByteWindow, type Reader } from '../items/byte-window.js';

/** An unwrapper copies its input to its output without the wrapper's bytes. It returns when its input ends. */
export type Unwrapper = (input: ByteWindow, output: ByteWindow) => Reader;

/** A wrapper knows no framing, so it is lent these tests to find out whether removing it makes frames readable. */
export interface FrameEvidence {
  /** Counts the frames that read to their end, their bytes, and the span from the first to the last. */
  intactFrames(bytes: Uint8Array): { frames: number; bytes: number; span: number };
  /** Finds the first frames that are one byte longer than their header says. */
  stretchedFrames(bytes: Uint8Array, limit: number): { at: number; length: number }[];
  /** Finds the frames that are one byte shorter than their header says. */
  shortenedFrames(bytes: Uint8Array): { at: number; length: number }[];
  /** Says whether the bytes are exactly one frame that reads to its end, with no CRC against it. */
  isIntactFrame(bytes: Uint8Array): boolean;
}

export interface WrapperHints {
  /** A saved response header announced this ICY interval. */
  icyInterval: number | undefined;
  evidence: FrameEvidence;
}

/** A wrapper is a layer that a transfer left around or among the bytes of a file. */
export interface Wrapper<Id extends string = string> {
  id: Id;
  /** These words follow a format's name in a report, as in "ADTS with ICY". */
  phrase: string;
  /** Returns the way to remove the wrapper, if the first bytes show it. */
  detect(head: Uint8Array, hints: WrapperHints): Unwrapper | undefined;
}

/** Lets `read` see the input without its wrapper. */
export function* unwrapped(
  input: ByteWindow,
  unwrap: Unwrapper,
  read: (inner: ByteWindow) => Reader,
  inner = new ByteWindow(),
): Reader {
  const [unwrapper, reader] = [unwrap(input, inner), read(inner)];
  for (;;) {
    const unwrapping = unwrapper.next();
    if (unwrapping.done) {
      // A container that reads by random access leaves the input unread, whose offset is then not that of the end.
      if (input.position > 0 || input.available === 0) input.forward(inner, 0);
      inner.closed = true;
    }
    // A reader that only pauses gets no more bytes, or they would pile up.
    let reading = reader.next();
    for (; reading.value; reading = reader.next()) yield reading.value;
    if (reading.done) return;
    yield unwrapping.done ? undefined : unwrapping.value;
  }
}

/** Hands on `length` bytes as they come. Returns false if the input ends first. */
export function* passOn(input: ByteWindow, output: ByteWindow, length: number): Reader<boolean> {
  for (let left = length; left > 0; ) {
    while (!input.holds(1)) yield;
    if (input.available === 0) return false;
    const step = Math.min(left, input.available);
    input.forward(output, step);
    left -= step;
  }
  return true;
}
