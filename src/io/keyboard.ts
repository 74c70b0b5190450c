import { openSync } from 'node:fs';
import { ReadStream } from 'node:tty';

/** Standard input if it is the terminal; with a stream piped in, the terminal itself. Undefined if there is none. */
export function openKeyboard(): NodeJS.ReadStream | undefined {
  if (process.stdin.isTTY) return process.stdin;
  try {
    return new ReadStream(openSync('/dev/tty', 'r'));
  } catch {
    return undefined;
  }
}
