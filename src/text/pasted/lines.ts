// This file has what the readers of all forms share: the lines of a paste, and the refusal that points at one.
import { AacscopeError } from '../error.js';
import { printable } from '../escape.js';

export interface Line {
  number: number;
  text: string;
}

/** These are the bytes that one form of text gave. */
export interface Reading {
  form: string;
  messages: Uint8Array[];
}

const QUOTED_LENGTH = 48;
const COLOUR = /\p{Cc}\[[\d;]*m/gu;
const INVISIBLE = /[\ufeff\u200b]/g;
const BYTE_RUN = /(?:^|[\s:=])(?:(?:0x)?(?:[\da-f]{2}){1,2}(?:,? |,|$)){4}|(?:^|\s)[\da-f]{24}/i;
const FENCE = /^\s*(```|~~~)[\w+#-]*$/;
const TABLE_RULE = /^\s*\+[-=][-=+]+\+$/;
const PROMPT = /^(?:[$%❯]|>>>|\(gdb\)|\(lldb\)|PS [^>]{1,200}>|\[?[\w.-]{1,40}@[^$#%]{1,200}[$#%])(?: |$)/;

/** Returns the lines that may hold bytes, and apart from them the commands that were copied with them. */
export function splitLines(text: string): { lines: Line[]; commands: Line[] } {
  const lines = text
    .replace(COLOUR, '')
    .replace(INVISIBLE, '')
    .replaceAll('\u00a0', ' ')
    .split(/\r\n?|\n/)
    .map((line, at) => ({ number: at + 1, text: line.trimEnd() }))
    .filter((line) => line.text && !FENCE.test(line.text) && !TABLE_RULE.test(line.text));
  const isCommand = (line: Line): boolean => PROMPT.test(line.text) && !hasByteRun(line.text);
  return { lines: lines.filter((line) => !isCommand(line)), commands: lines.filter(isCommand) };
}

/** Says whether text has several bytes in a row, so that to skip it could lose data. */
export function hasByteRun(text: string): boolean {
  return BYTE_RUN.test(text);
}

/** Joins lines so that each keeps its number. */
export function joinLines(lines: Line[]): string {
  return lines.map((line, at) => '\n'.repeat(line.number - (lines[at - 1]?.number ?? 1)) + line.text).join('');
}

/** Returns the line that holds an index of the text, from that index on. */
export function lineAt(text: string, index: number): Line {
  const [rest = ''] = text.slice(index).split('\n', 1);
  return { number: text.slice(0, index).split('\n').length, text: rest };
}

/** Makes the error for text that looks like bytes. `problem` continues a sentence that begins "Line 3". */
export function refusal(line: Line, problem: string): AacscopeError {
  const text = line.text.trim();
  const quoted = text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
  return new AacscopeError(
    'usage',
    `The text looks like bytes, but line ${line.number} ${problem}: ${printable(quoted)}`,
  );
}
