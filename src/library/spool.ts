import { concat, copyOf } from '../bits/bytes.js';
import { randomAccessTo, type Source } from '../items/source.js';
import type { Sink } from '../rewrite/sink.js';
import { blobSource } from './blob.js';
import type { Bytes } from './types.js';

const PART_BYTES = 1024 * 1024;

/** A spool keeps bytes for a later pass in a Blob, which a browser holds outside the page, and on disk if it is large. */
export function spool(): Sink & { blob(): Blob } {
  const parts: Blob[] = [];
  let [pending, pendingBytes]: [Uint8Array[], number] = [[], 0];
  const flush = (): void => {
    parts.push(new Blob([concat(pending) as Bytes]));
    [pending, pendingBytes] = [[], 0];
  };
  const blob = (): Blob => {
    if (pendingBytes > 0) flush();
    return new Blob(parts);
  };
  const written = (): Source => blobSource(blob());
  return {
    blob,
    write(bytes) {
      pending.push(copyOf(bytes));
      pendingBytes += bytes.length;
      if (pendingBytes >= PART_BYTES) flush();
    },
    chunks: () => written().chunks(),
    seekable: () => randomAccessTo(written()),
  };
}
