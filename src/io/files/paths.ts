// A file name is bytes, and need not be UTF-8. The other bytes are held as lone surrogates, which valid text never has.
import { isUtf8 } from 'node:buffer';
import { lstatSync, type Stats, statSync } from 'node:fs';

const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function nameOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));
}

/** Returns a path as the system needs it, with any escaped bytes restored. */
export function native(path: string): string | Buffer {
  if (!ESCAPED_BYTE.test(path)) return path;
  return Buffer.concat(path.split(ESCAPED_BYTE).map((part, at) => Buffer.from(part, at % 2 ? 'latin1' : 'utf8')));
}

/** Returns a file's status, following links, or undefined if the file is missing or cannot be reached. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(native(path));
  } catch {
    return undefined;
  }
}

export function isLink(path: string): boolean {
  try {
    return lstatSync(native(path)).isSymbolicLink();
  } catch {
    return false;
  }
}

/** Returns a name for a temporary file. A clash harms nothing, because opening the file fails if the name is taken. */
export function temporaryName(): string {
  return `.aacscope-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
}
