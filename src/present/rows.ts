import { printable } from '../text/escape.js';

// Rows of styled text are what both the commands and the inspector show. No meaning rests on a style alone.

/**
 * These ANSI codes select the terminal's own colours, which its theme keeps readable on light and dark backgrounds
 * alike.
 */
const SGR_CODES = {
  bold: 1,
  dim: 2,
  italic: 3,
  underline: 4,
  inverse: 7,
  red: 31,
  green: 32,
  yellow: 33,
  blue: 34,
  magenta: 35,
  cyan: 36,
} as const;

/** A style is a named attribute or colour, or the number of a colour in the 256-colour palette. */
export type TextStyle = keyof typeof SGR_CODES | number;

export interface Span {
  text: string;
  styles: readonly TextStyle[];
}

export type Row = readonly Span[];

/** All text passes through here, so nothing from a stream or a file name reaches the terminal as a control code. */
export function span(text: string, ...styles: TextStyle[]): Span {
  return { text: printable(text), styles };
}

/** Returns the row with ANSI escape codes. If `colour` is false, only emphasis such as bold is kept. */
export function paint(row: Row, colour: boolean): string {
  return row
    .map(({ text, styles }) => {
      const codes = styles.filter((style) => colour || !isColour(style)).map(codeOf);
      return codes.length && text ? `\x1b[${codes.join(';')}m${text}\x1b[0m` : text;
    })
    .join('');
}

function isColour(style: TextStyle): boolean {
  return typeof style === 'number' || SGR_CODES[style] >= SGR_CODES.red;
}

function codeOf(style: TextStyle): string {
  return typeof style === 'number' ? `38;5;${style}` : String(SGR_CODES[style]);
}

export function plain(row: Row): string {
  return row.map(({ text }) => text).join('');
}

/** Breaks text at spaces into rows of at most `width`, each indented. A longer word keeps a row to itself. */
export function paragraph(text: string, width: number, indent = 0, ...styles: TextStyle[]): Row[] {
  const lines: string[] = [];
  for (const word of printable(text).split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && indent + last.length + 1 + word.length <= width)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => [span(' '.repeat(indent)), span(line, ...styles)]);
}

/** A column is padded to at most this width, so that one long file name does not push every other row apart. */
const MAX_COLUMN = 64;

/** Lines up cells in columns two spaces apart. Columns named in `right` are aligned to the right. */
export function table(rows: readonly (readonly Span[])[], indent = 0, right: readonly number[] = []): Row[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, { text }] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, Math.min(text.length, MAX_COLUMN));
  return rows.map((row) => {
    const cells = row.slice(0, row.findLastIndex(({ text }) => text) + 1);
    return cells.flatMap((cell, column) => {
      const lead = span(' '.repeat(column ? 2 : indent));
      const room = span(' '.repeat(Math.max(0, (widths[column] ?? 0) - cell.text.length)));
      if (right.includes(column)) return [lead, room, cell];
      return column === cells.length - 1 ? [lead, cell] : [lead, cell, room];
    });
  });
}
