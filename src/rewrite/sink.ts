import { concat, copyOf } from '../bits/bytes.js';
import type { Source } from '../stream/source.js';

/** The bytes are valid only during the call. */
export type Write = (bytes: Uint8Array) => void;

/** Takes the output, and gives it back to be checked. */
export interface Sink extends Source {
  write: Write;
}

export function memorySink(): Sink & { bytes(): Uint8Array } {
  const parts: Uint8Array[] = [];
  return { write: (bytes) => parts.push(copyOf(bytes)), chunks: () => parts, bytes: () => concat(parts) };
}

/** Copies a source, apart from the bytes in `cuts`, which are in order. */
export async function copyExcept(
  source: Source,
  write: Write,
  cuts: readonly { offset: number; length: number }[] = [],
): Promise<void> {
  let position = 0;
  for await (const chunk of source.chunks()) {
    let kept = 0;
    for (const { offset, length } of cuts) {
      if (offset + length <= position || offset >= position + chunk.length) continue;
      write(chunk.subarray(kept, Math.max(kept, offset - position)));
      kept = offset + length - position;
    }
    write(chunk.subarray(kept));
    position += chunk.length;
  }
}
