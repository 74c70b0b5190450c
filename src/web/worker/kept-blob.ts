import { concat } from '../../bits/bytes.js';
import { paged } from '../../containers/outline/paged.js';
import type { Scratch } from '../../inspector/host.js';
import type { ReadOptions } from '../../items/read-options.js';
import type { KeptInput } from '../../items/source.js';
import { blobSource, unreadableBlob } from '../../library/blob.js';

// The inspector reads any row at once. Only a worker can read a Blob so, which is one reason why the inspector runs in one.

/** The DOM's types leave out what only workers have. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const SCRATCH_PAGE_BYTES = 1024 * 1024;

export function keptBlob(blob: Blob, options: ReadOptions): KeptInput {
  const reader = new FileReaderSync();
  const { size, read } = paged({
    size: blob.size,
    read(position, length) {
      try {
        return new Uint8Array(reader.readAsArrayBuffer(blob.slice(position, position + length)));
      } catch (cause) {
        throw unreadableBlob(cause);
      }
    },
  });
  // A browser refuses to read a file that has changed, so a read that succeeds vouches for it.
  return { ...blobSource(blob), options, size, read, assertIntact() {}, close() {} };
}

/** This scratch is in memory, in pages, so that it grows without copying. */
export function memoryScratch(): Scratch {
  const pages: Uint8Array[] = [];
  let size = 0;
  const partsOf = (position: number, length: number): Uint8Array[] => {
    if (length === 0) return [];
    const [number, start] = [Math.floor(position / SCRATCH_PAGE_BYTES), position % SCRATCH_PAGE_BYTES];
    pages[number] ??= new Uint8Array(SCRATCH_PAGE_BYTES);
    const part = pages[number].subarray(start, start + length);
    return [part, ...partsOf(position + part.length, length - part.length)];
  };
  return {
    append(bytes) {
      const position = size;
      for (const part of partsOf(position, bytes.length)) {
        part.set(bytes.subarray(size - position, size - position + part.length));
        size += part.length;
      }
      return position;
    },
    read: (position, length) => concat(partsOf(position, length)),
    close() {},
  };
}
