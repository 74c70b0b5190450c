import { openSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import type { InputStream } from './stdio.js';

/** Windows lets a program put the console into raw mode only if it is open for writing too. */
const WINDOWS_CONSOLE = String.raw`\\.\CONIN$`;

/**
 * Returns standard input if it is the terminal, or else the terminal itself, as when a stream is piped in. Returns
 * undefined if there is no terminal.
 */
export function openKeyboard(stdin: InputStream): NodeJS.ReadStream | undefined {
  if (stdin instanceof ReadStream) return stdin;
  try {
    return new ReadStream(process.platform === 'win32' ? openSync(WINDOWS_CONSOLE, 'r+') : openSync('/dev/tty', 'r'));
  } catch {
    return undefined;
  }
}
