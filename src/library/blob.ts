// A Blob is read in slices, so that a large file is never held as a whole.

import { concat } from '../bits/bytes.js';
import { NotFetched } from '../items/fetching.js';
import type { RandomAccess, Source } from '../items/source.js';
import { latin1 } from '../text/decode.js';
import { AacscopeError } from '../text/error.js';
import type { BlobLike } from './types.js';

const PAGE_BYTES = 256 * 1024;
const KEPT_PAGES = 64;
const END_MARK = 'the end of the Blob';

/** Tests give small sizes, so that a short file has many pages. */
export function blobSource(blob: BlobLike, pageBytes = PAGE_BYTES, keptPages = KEPT_PAGES): Source {
  return {
    async *chunks() {
      await refuseUntrueSize(blob);
      // A browser reads in another process, so the next page is on its way while this one is parsed.
      let next: Promise<Uint8Array> | undefined;
      for (let at = 0; at < blob.size; at += PAGE_BYTES) {
        const page = await (next ?? bytesOf(blob, at, at + PAGE_BYTES));
        next = at + PAGE_BYTES < blob.size ? bytesOf(blob, at + PAGE_BYTES, at + 2 * PAGE_BYTES) : undefined;
        // A failure is news only to a reader that gets as far as that page.
        next?.catch(() => {});
        yield page;
      }
    },
    seekable: async () => new PagedBlob(blob, pageBytes, keptPages),
  };
}

/**
 * Node 20 gives the size of a file modulo 4 GiB, and slices no further. A mark that is put behind such a Blob comes only
 * after all of the file, which shows the excess without reading up to it.
 */
async function refuseUntrueSize(blob: BlobLike): Promise<void> {
  if (typeof Blob === 'undefined' || !(blob instanceof Blob)) return;
  const marked = new Blob([blob, END_MARK]);
  if (latin1(await bytesOf(marked, blob.size, marked.size)) === END_MARK) return;
  throw new AacscopeError(
    'limit',
    'This file has 4 GiB or more, of which a Blob in this Node holds only a part. Open it with fs.createReadStream.',
  );
}

export function unreadableBlob(cause?: unknown): AacscopeError {
  const message = 'The file cannot be read. It may have been changed or moved since it was opened.';
  return new AacscopeError('unreadable', message, cause === undefined ? undefined : { cause });
}

async function bytesOf(blob: BlobLike, start: number, end: number): Promise<Uint8Array> {
  const length = Math.min(end, blob.size) - start;

  const buffer = await blob
    .slice(start, start + length)
    .arrayBuffer()
    .catch((cause: unknown) => {
      throw unreadableBlob(cause);
    });
  if (buffer.byteLength !== length) throw unreadableBlob();
  return new Uint8Array(buffer);
}

class PagedBlob implements RandomAccess {
  readonly size: number;
  readonly #blob: BlobLike;
  readonly #pageBytes: number;
  readonly #keptPages: number;
  /** These are the pages at hand, by number, with the oldest first. */
  readonly #pages = new Map<number, Uint8Array>();

  constructor(blob: BlobLike, pageBytes: number, keptPages: number) {
    this.size = blob.size;
    this.#blob = blob;
    this.#pageBytes = pageBytes;
    this.#keptPages = keptPages;
  }

  read(position: number, length: number): Uint8Array {
    const [size, end] = [this.#pageBytes, Math.min(position + length, this.size)];
    if (position < 0 || end <= position) return new Uint8Array();
    const [first, last] = [Math.floor(position / size), Math.floor((end - 1) / size)];
    const parts: Uint8Array[] = [];
    for (let number = first; number <= last; number++) {
      const page = this.#pages.get(number);
      if (!page) throw new NotFetched((mayDiscard) => this.#fetch(number, last, mayDiscard));
      parts.push(page.subarray(Math.max(0, position - number * size), end - number * size));
    }
    return first === last ? (parts[0] as Uint8Array) : concat(parts);
  }

  async #fetch(first: number, last: number, mayDiscard: boolean): Promise<void> {
    const [pages, size] = [this.#pages, this.#pageBytes];
    for (const number of pages.keys()) if (mayDiscard && pages.size > this.#keptPages) pages.delete(number);
    const bytes = await bytesOf(this.#blob, first * size, (last + 1) * size);
    for (let at = 0; at < bytes.length; at += size) pages.set(first + at / size, bytes.subarray(at, at + size));
  }
}
