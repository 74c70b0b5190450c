import type { RandomAccess } from '../../items/source.js';

const PAGE_BYTES = 64 * 1024;

/** Returns the same file with its last page kept, since a walk reads a few bytes at a time. */
export function paged(file: RandomAccess): RandomAccess {
  let page: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
  return {
    size: file.size,
    read(position, wanted) {
      const length = Math.min(wanted, file.size - position);
      if (length <= 0) return new Uint8Array();
      if (length > PAGE_BYTES / 2) return file.read(position, length);
      if (position < page.start || position + length > page.start + page.bytes.length) {
        const start = position - (position % (PAGE_BYTES / 2));
        page = { start, bytes: file.read(start, Math.min(PAGE_BYTES, file.size - start)) };
      }
      return page.bytes.subarray(position - page.start, position - page.start + length);
    },
  };
}
