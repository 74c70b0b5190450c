// This file takes ICY metadata out of a connection as it arrives. The server has given the interval, so nothing is
// guessed.
import { ByteWindow, type Reader } from '../../items/byte-window.js';
import { takeBlock } from '../../wrappers/icy-block.js';

export async function* withoutIcy(
  body: AsyncIterable<Uint8Array>,
  interval: number,
): AsyncGenerator<Uint8Array | string> {
  const input = new ByteWindow();
  const ready: (Uint8Array | string)[] = [];
  const reader = separate(input, interval, ready);
  for await (const chunk of body) {
    input.write(chunk);
    reader.next();
    yield* ready.splice(0);
  }
}

/** Audio goes into `ready` as bytes, and titles as text. */
function* separate(input: ByteWindow, interval: number, ready: (Uint8Array | string)[]): Reader {
  for (;;) {
    for (let left = interval; left > 0; ) {
      while (input.available === 0) yield;
      const audio = input.peek(left);
      ready.push(audio);
      input.advance(audio.length);
      left -= audio.length;
    }
    const title = (yield* takeBlock(input))?.title;
    if (title) ready.push(title);
  }
}
