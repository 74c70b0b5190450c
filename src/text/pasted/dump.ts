// This file reads a dump with an address column, by trying each layout and keeping those that its rows bear out.
import { type DumpRow, type Walk, walkRows } from './addresses.js';
import { hasByteRun, type Line, type Reading, refusal } from './lines.js';
import { hexCells, NUMBER_CELLS, type RowLayout, readRow } from './row.js';
import { requireOneTag } from './tags.js';

interface Column {
  rows: DumpRow[];
  first: DumpRow;
  /** This is a line that holds bytes and is no row. */
  stray?: Line;
  cellDigits: number;
  hasColon: boolean;
  /** A sign, such as a colon or a bar, parts the address from the cells. */
  hasMark: boolean;
  /** The address differs from a cell by its colon or its width. */
  standsOut: boolean;
}

type Attempt = Walk & RowLayout;

const MAX_PREFIX_WORDS = 10;
const MAX_WORD_DIGITS = 16;
const RULER = /^[\s|]*(?:offset\S*\s+)?0?0\s+0?1\s+0?2\s+0?3\s+0?4\s+0?5\s+0?6\s+0?7\b/i;
const LEADING_NUMBER = /^\s*(0x)?[\da-f]{2,}:?(\s|$)/i;
const DATED_LINE = /^\d\d .*:.*/;
const GAP_AFTER_FIRST_WORD = /^\s*\S+\s\s/;
const ZERO_ADDRESS = /^0{4,}$/;
const PADDED_CELLS = /\d {2}\d+ {2}\d/;
const PREFIX_WORD = String.raw`(?:\[[^\]]{0,40}\]\s+|(?!\[[^\]]{0,40}\]\s)\S+\s+)`;
/** An address of one or two digits passes for a cell or a count, unless a colon or its alignment sets it apart. */
const SHORT_ADDRESS = String.raw`[\da-f]{2}(?=:\s)|(?<=^\s*|\s\s)[\da-f]{1,2}(?=:\s| {2}[\da-f]{2}(?: [\da-f]{2}\b|$))`;
const SYMBOL = '(?: <[^>]{1,80}>)?';
const ADDRESS_MARK = String.raw`(:|\s*\||\s+[=-](?=\s))?`;
const ADDRESS = String.raw`\|?(?:0x)?([\da-f]{3,16}|${SHORT_ADDRESS})${SYMBOL}${ADDRESS_MARK}`;
/** Some tools part the halves of a row with a dash. */
const MIDDLE_DASH = /^((?:[\da-f]{2} ){3,15}[\da-f]{2})(?: - (?=[\da-f]{2}\b)|-)/i;
const CELLS = String.raw`\s+((?:0x|-)?([\da-f]+)(?:[\s,].*)?)`;

export function readDump(lines: Line[]): Reading | undefined {
  for (let prefixWords = 0; prefixWords <= MAX_PREFIX_WORDS; prefixWords++) {
    const column = findColumn(lines, prefixWords);
    const reading = column && readColumn(column, prefixWords > 0);
    if (reading) return reading;
  }
  return undefined;
}

function findColumn(lines: Line[], prefixWords: number): Column | undefined {
  const pattern = new RegExp(String.raw`^\s*(${PREFIX_WORD}{${prefixWords}})${ADDRESS}(?:${CELLS})?$`, 'is');
  const rows: DumpRow[] = [];
  let column: Column | undefined;
  let stray: Line | undefined;
  for (const line of lines) {
    const [, prefix = '', address, mark, cells = '', cell = ''] = pattern.exec(line.text) ?? [];
    if (address && (cells || column) && !hasByteRun(prefix)) {
      const first = { line, address, prefix, cells: cells.replace(MIDDLE_DASH, '$1 ').trimEnd() };
      const hasColon = mark === ':';
      column ??= {
        rows,
        first,
        cellDigits: cell.length,
        hasColon,
        hasMark: !!mark,
        standsOut: !!mark || address.length !== cell.length,
      };
      rows.push(first);
    } else if (line.text.trim() === '*') rows.push({ line, prefix: '', cells: '' });
    else if (!column && RULER.test(line.text)) continue;
    else if (hasByteRun(line.text) || LEADING_NUMBER.test(line.text.replace(DATED_LINE, ''))) stray ??= line;
  }
  return column && { ...column, stray };
}

function attemptsAt({ rows, first, cellDigits }: Column): Attempt[] {
  const digits = rows.map((row) => row.address).join('');
  const radixes = [16, ...(/^\d+$/.test(digits) ? [10] : []), ...(/^[0-7]+$/.test(digits) ? [8] : [])];
  return [...(cellDigits % 2 ? [] : [hexCells(cellDigits)]), ...NUMBER_CELLS].flatMap((format) => {
    const wordSize = format.read(first.cells.split(/\s/, 1)[0] ?? '')?.length ?? 0;
    return (wordSize > 1 ? [false, true] : [false])
      .flatMap((isLittleEndian) => [true, false].map((hasText) => ({ format, isLittleEndian, hasText })))
      .filter((layout) => readRow(first.cells, layout))
      .flatMap((layout) => radixes.map((radix) => ({ ...layout, ...walkRows(rows, layout, radix, wordSize) })));
  });
}

function readColumn(column: Column, hasPrefix: boolean): Reading | undefined {
  const { rows, first, standsOut, stray } = column;
  const attempts = attemptsAt(column);
  const isSetApart = column.hasMark || rows.length > 1 || GAP_AFTER_FIRST_WORD.test(first.line.text);
  const startsAtZero = standsOut && isSetApart && ZERO_ADDRESS.test(first.address ?? '');
  const isProven = ({ steps, hasText }: Attempt): boolean =>
    startsAtZero || (standsOut && hasText) || steps >= (standsOut ? 1 : Math.max(2, rows.length / 2));
  const fits = attempts.filter((attempt) => !attempt.fault && isProven(attempt));
  if (!fits.length) {
    const [best] = attempts.sort((a, b) => (b.fault?.line.number ?? 0) - (a.fault?.line.number ?? 0));
    const isDump = startsAtZero || attempts.some(isProven) || (standsOut && !hasPrefix && countsUp(rows));
    if (!isDump) return undefined;
    throw refusal(best?.fault?.line ?? first.line, best?.fault?.problem ?? 'has cells that fit no layout of a dump');
  }
  if (stray) throw refusal(stray, 'is not laid out like the other rows of the dump');
  requireOneTag(rows);
  const { format, isLittleEndian, hasText, messages } = choose(fits, column);
  const words = isLittleEndian ? ' of little-endian words' : '';
  return {
    form: `${format.name === 'octal' ? 'an' : 'a'} ${format.name} dump${words} with addresses${hasText ? ' and a text column' : ''}`,
    messages: messages.map((message) => Uint8Array.from(message)),
  };
}

/** Says whether the first column rises in round steps, as addresses do even when rows are missing. */
function countsUp(rows: DumpRow[]): boolean {
  const offsets = rows.map((row) => Number.parseInt(row.address ?? '', 16));
  return rows.length > 1 && offsets.every((offset, at) => offset % 8 === 0 && offset > (offsets[at - 1] ?? -1));
}

/** Picks among layouts that all fit: by the text column, and then by the custom for the order of words. */
function choose(fits: Attempt[], column: Column): Attempt {
  const isLittleEndian = customaryOrder(column);
  const narrowed = (attempts: Attempt[], test: (attempt: Attempt) => boolean): Attempt[] =>
    attempts.some(test) ? attempts.filter(test) : attempts;
  const withText = narrowed(fits, (fit) => fit.hasText);
  // Decimal cells are padded to three places, so cells that are one space apart throughout are hex.
  const isPacked = column.rows.every((row) => !PADDED_CELLS.test(row.cells)) && column.first.cells.length > 7;
  const spaced = narrowed(withText, (fit) => isPacked && column.cellDigits === 2 && fit.format.name === 'hex');
  const [chosen, ...others] = narrowed(spaced, (fit) => fit.isLittleEndian === isLittleEndian);
  const rival = others.find((other) => other.messages.join(';') !== chosen?.messages.join(';'));
  if (chosen && !rival) return chosen;
  const isOrder = rival?.format === chosen?.format && rival?.isLittleEndian !== chosen?.isLittleEndian;
  const doubt = isOrder ? 'has words whose byte order nothing shows' : 'has two readings';
  throw refusal(column.first.line, `${doubt} (dump single bytes in hex, as xxd -g1 does)`);
}

/** Says whether words are little-endian, where the tools that print such a layout agree. */
function customaryOrder({ rows, first, cellDigits, hasColon }: Column): boolean | undefined {
  if (first.cells.startsWith('0x')) return undefined;
  if (hasColon) return cellDigits === 4 || cellDigits > MAX_WORD_DIGITS ? false : undefined;
  // Both od and hexdump print the machine's words, and close with the address of the end.
  return rows.at(-1)?.cells === '' || first.address?.length === 7 ? true : undefined;
}
