// An archive may store a whole audio file among others, which is no reason to take it for that file.

import { spells } from '../bits/bytes.js';

/** These are the signatures of ZIP, RAR, 7z, gzip, ar, cpio and tar. */
const ARCHIVE_MARKS: readonly (readonly [at: number, text: string])[] = [
  [0, 'PK\x03\x04'],
  [0, 'Rar!'],
  [0, '7z\xbc\xaf'],
  [0, '\x1f\x8b\x08'],
  [0, '!<arch>'],
  [0, '07070'],
  [257, 'ustar'],
];

export function isArchive(head: Uint8Array): boolean {
  return ARCHIVE_MARKS.some(([at, text]) => spells(head, at, text));
}
