// Results go to standard output, and all else to standard error.

import { fstatSync } from 'node:fs';
import { STANDARD_STREAM } from '../io/input/open.js';
import { withoutPasswords } from '../io/network/address.js';
import { paint, plain, type Row, wantsColour } from '../present/rows.js';
import { printable, printableJson } from '../text/escape.js';

const MAX_TEXT_WIDTH = 100;

export function printRows(rows: readonly Row[], stream: NodeJS.WriteStream = process.stdout): void {
  const styled = stream.isTTY && wantsColour();
  stream.write(rows.map((row) => `${styled ? paint(row, true) : plain(row)}\n`).join(''));
}

let isJsonOnOneLine = false;

/** Makes every document one line from here on, as JSON Lines has it. */
export function keepJsonOnOneLine(): void {
  isJsonOnOneLine = true;
}

/** Returns where a command's report goes, which is not among the audio on standard output. */
export function reportStream(output: string | undefined): typeof process.stdout | typeof process.stderr {
  return output === STANDARD_STREAM ? process.stderr : process.stdout;
}

/** `oneLine` is for one document among several. */
export function printJson(document: unknown, oneLine = false, stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(`${printableJson(document, oneLine || isJsonOnOneLine ? undefined : 2)}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`aacscope: ${printable(withoutPasswords(message))}\n`);
}

export function textWidth(): number {
  return Math.min(process.stdout.columns || MAX_TEXT_WIDTH, MAX_TEXT_WIDTH);
}

/** In a pipe, a row stays one line however long it is. */
export function tableWidth(): number {
  return process.stdout.columns || Number.POSITIVE_INFINITY;
}

/** Says whether whoever reads standard error sees this stream too: on a terminal, through a pager, or in one log. */
export function isReadWithErrors(stream: typeof process.stdout | typeof process.stderr): boolean {
  if (stream.isTTY || stream === process.stderr) return true;
  const [own, errors] = [fstatSync(stream.fd), fstatSync(process.stderr.fd)];
  const isSameFile = own.ino !== 0 && own.ino === errors.ino && own.dev === errors.dev;
  return isSameFile || (own.isFIFO() && process.stderr.isTTY);
}
