import { openSync } from 'node:fs';
import { ReadStream } from 'node:tty';

/** Windows lets a program put the console into raw mode only if it is open for writing too. */
const WINDOWS_CONSOLE = String.raw`\\.\CONIN$`;

/**
 * Returns standard input if it is the terminal, or else the terminal itself, as when a stream is piped in. Returns
 * undefined if there is no terminal.
 */
export function openKeyboard(): NodeJS.ReadStream | undefined {
  if (process.stdin.isTTY) return process.stdin;
  try {
    return new ReadStream(process.platform === 'win32' ? openSync(WINDOWS_CONSOLE, 'r+') : openSync('/dev/tty', 'r'));
  } catch {
    return undefined;
  }
}
