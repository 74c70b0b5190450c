import { ByteWindow, type Reader } from '../byte-window.js';

export type WrapperName = 'icy' | 'http-chunks' | 'mpeg-ts';

/** Turns bytes into bytes. It returns when its input ends. */
export type Stripper = (input: ByteWindow, output: ByteWindow) => Reader;

/** Lets `read` see the input without its wrapper. */
export function* unwrapped(input: ByteWindow, strip: Stripper, read: (inner: ByteWindow) => Reader): Reader {
  const inner = new ByteWindow();
  const [stripper, reader] = [strip(input, inner), read(inner)];
  for (;;) {
    if (stripper.next().done) {
      input.forward(inner, 0);
      inner.closed = true;
    }
    if (reader.next().done) return;
    yield;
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
