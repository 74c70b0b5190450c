// This file finds the first box of an MP4 file, which may lie behind other bytes.

import { bigEndian, byteAt, findText, spells } from '../../bits/bytes.js';
import { latin1 } from '../../text/decode.js';
import { isArchive } from '../archives.js';

const FIRST_BOXES = ['ftyp', 'styp', 'moov', 'moof', 'sidx', 'mdat'];
/** QuickTime needs no file type box, and may open with one of these. They are also words, so their size must be small. */
const FILLER_BOXES = ['wide', 'free', 'skip', 'junk', 'pnot'];
/** A size whose first byte is below this is under 144 MiB, and no text starts with such a byte. */
const TAB = 0x09;
const TYPE_AT = 4;

/** A file type box holds a brand and a version, and then some more brands of four bytes each. */
const MIN_FILE_TYPE_BYTES = 16;
const MAX_FILE_TYPE_BYTES = 256;

export function startsFile(bytes: Uint8Array, at: number): boolean {
  const hasType = (type: string): boolean => spells(bytes, at + TYPE_AT, type);
  return FIRST_BOXES.some(hasType) || (FILLER_BOXES.some(hasType) && byteAt(bytes, at) < TAB);
}

/** Says whether a file type box starts here. Its size and its brand tell it from the same letters in other data. */
export function isFileTypeBox(bytes: Uint8Array, at: number): boolean {
  const size = bigEndian(bytes, at, 4);
  const hasSize = size >= MIN_FILE_TYPE_BYTES && size <= MAX_FILE_TYPE_BYTES && size % 4 === 0;
  return hasSize && /^ftyp[ -~]{3}/.test(latin1(bytes.subarray(at + TYPE_AT, at + MIN_FILE_TYPE_BYTES)));
}

/** Returns where an MP4 file starts behind other bytes, such as the header of a form upload. */
export function findEmbeddedFile(head: Uint8Array, from: number): number | undefined {
  if (isArchive(head)) return undefined;
  for (let found = findText(head, 'ftyp', from + TYPE_AT); found >= 0; found = findText(head, 'ftyp', found + 1)) {
    const start = found - TYPE_AT;
    if (!isFileTypeBox(head, start)) continue;
    // After the size of an HTTP chunk, more such markers lie among the samples, where the index does not allow for them.
    return /(^|\n)[\da-f]+\r\n$/i.test(latin1(head.subarray(from, start))) ? undefined : start;
  }
  return hasLostFirstBox(head.subarray(from, from + MAX_FILE_TYPE_BYTES)) ? from : undefined;
}

/** Says whether the index or the media begins just where it would behind a file type box that was overwritten. */
function hasLostFirstBox(bytes: Uint8Array): boolean {
  return ['moov', 'mdat'].some((type) => {
    const start = findText(bytes, type, TYPE_AT) - TYPE_AT;
    return start > 0 && start % 4 === 0 && byteAt(bytes, start) < TAB;
  });
}

/** Returns how many bytes at the end of a form upload follow the file, given the bytes before it and the last ones. */
export function formTrailerLength(prefix: Uint8Array, tail: Uint8Array): number {
  const boundary = /^--[ -~]+(?=\r\n)/m.exec(latin1(prefix))?.[0];
  if (!boundary) return 0;
  // An upload may hold several files, so the boundary that counts is the first behind the last of them.
  const text = latin1(tail);
  const at = text.indexOf(`\r\n${boundary}`, text.lastIndexOf('ftyp'));
  return at < 0 ? 0 : tail.length - at;
}

/** Says what the bytes in front of the first box are. */
export function prefixWords(prefix: Uint8Array): string {
  const text = latin1(prefix);
  if (text.startsWith('ID3')) return 'an ID3v2 tag, which has no place in MP4 and puts the index out of step';
  if (/^content-disposition: *form-data/im.test(text)) return 'the header of a form upload, saved with the MP4 file';
  if (text.startsWith('HTTP/')) return 'a response header, saved with the MP4 file';
  return 'bytes in front of the MP4 file, which put its index out of step';
}
