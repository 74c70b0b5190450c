// A row of a dump or a log is a run of cells, and then perhaps a column that shows the same bytes as text.

export interface CellFormat {
  name: string;
  /** Returns the bytes of a cell in the order in which they are printed, or undefined if it is no such cell. */
  read(cell: string): number[] | undefined;
}

export interface RowLayout {
  format: CellFormat;
  isLittleEndian: boolean;
  hasText: boolean;
}

/** No dump shows more bytes than this as text, and the limit keeps the search for that column short. */
const MAX_TEXT_ROW = 256;
const COLUMN_GAP = /^(?: {2}|\t)/;
const UNSETTLED_CHARACTER = /[^!-~]|[.?]/g;
const COLUMN_BARS = /^[|>]|[|<]$/g;
const PADDING_IN_BARS = /(?<! ) +\|$/;

/** The last cell of a dump may be narrower than the others. */
export function hexCells(digits: number): CellFormat {
  const pattern = new RegExp(`^(?:0x)?((?:[\\da-f]{2}){1,${Math.floor(digits / 2)}}),?$`, 'i');
  const read = (cell: string): number[] | undefined =>
    pattern
      .exec(cell)?.[1]
      ?.match(/../g)
      ?.map((pair) => Number.parseInt(pair, 16));
  return { name: 'hex', read };
}

function numberCells(name: string, pattern: RegExp, radix: number, size: 1 | 2): CellFormat {
  const read = (cell: string): number[] | undefined => {
    const value = pattern.test(cell) ? Number.parseInt(cell, radix) : Number.NaN;
    if (!(value >= -128 && value < 256 ** size)) return undefined;
    return size === 1 ? [value & 0xff] : [value >> 8, value & 0xff];
  };
  return { name, read };
}

export const NUMBER_CELLS = [
  numberCells('binary', /^[01]{8}$/, 2, 1),
  numberCells('octal', /^[0-7]{3}$/, 8, 1),
  numberCells('octal', /^[0-7]{6}$/, 8, 2),
  numberCells('decimal', /^(0|-?[1-9]\d{0,2})$/, 10, 1),
];

/** Returns a row's bytes, or undefined if anything in the row is neither a cell nor their text. */
export function readRow(row: string, { format, isLittleEndian, hasText }: RowLayout): number[] | undefined {
  const bytes: number[] = [];
  const cuts: { length: number; end: number }[] = [];
  for (const { 0: word, index } of row.matchAll(/\S+/g)) {
    const cell = format.read(word);
    if (!cell) break;
    if (hasText && bytes.length > 2 * MAX_TEXT_ROW) return undefined;
    for (const byte of isLittleEndian ? cell.reverse() : cell) bytes.push(byte);
    cuts.push({ length: bytes.length, end: index + word.length });
  }
  const last = cuts.at(-1);
  if (!last) return undefined;
  if (!hasText) return last.end === row.length ? bytes : undefined;
  // The text column may itself look like cells, so the cut is where the rest spells the bytes before it.
  for (const cut of cuts.reverse()) {
    const shown = bytes.slice(0, cut.length);
    const isSetApart = cut === last || COLUMN_GAP.test(row.slice(cut.end));
    if (isSetApart && spells(row.slice(cut.end).trim(), shown, cut !== last)) return shown;
  }
  return undefined;
}

/** Tools agree on visible ASCII, and differ in what they print for other bytes. */
function spells(column: string, bytes: number[], needsFullLength: boolean): boolean {
  if (column.replace(PADDING_IN_BARS, '|').length > 2 * bytes.length + 4) return false;
  if (!column) return bytes.every((byte) => byte === 0x20);
  const isTooShort = column.replaceAll(' ', '').length < bytes.filter((byte) => byte !== 0x20).length;
  const isEllipsis = column === '...' || column === '…';
  if ((needsFullLength || isEllipsis) && isTooShort) return false;
  const visible = (text: string): string => text.replace(UNSETTLED_CHARACTER, '');
  const expected = visible(String.fromCharCode(...bytes));
  return [column, column.replace(COLUMN_BARS, ''), column.replace(/^\|/, '')].some(
    (text) => visible(text) === expected,
  );
}
