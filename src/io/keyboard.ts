import { openSync } from 'node:fs';
import { ReadStream } from 'node:tty';

/**
 * Returns standard input if it is the terminal, or else the terminal itself, as when a stream is piped in. Returns
 * undefined if there is no terminal.
 */
export function openKeyboard(): NodeJS.ReadStream | undefined {
  if (process.stdin.isTTY) return process.stdin;
  try {
    return new ReadStream(openSync('/dev/tty', 'r'));
  } catch {
    return undefined;
  }
}
