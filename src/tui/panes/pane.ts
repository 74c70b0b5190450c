// A pane is what a tab gives the screen: lines to choose from, and colours for the hex dump.
import type { FindingCode, Location } from '../../diagnose/report.js';
import type { Row, TextStyle } from '../../present/rows.js';

export interface BitRange {
  bit: number;
  bits: number;
}

export interface ColouredRange extends BitRange {
  style: TextStyle;
}

export interface Line {
  /** The key identifies the line from frame to frame. A slash separates it from the key of the group that holds it. */
  key: string;
  row: Row;
  /** These bits are highlighted in the hex dump while the line is chosen. */
  field?: BitRange | undefined;
  /** The note appears under the lines while this one is chosen. */
  note?: string;
  /** This flag says whether a group of the syntax tree is expanded. Other lines lack it. */
  isOpen?: boolean;
  /** The target is the finding's location that Enter jumps to. */
  target?: { code: FindingCode; location: Location };
}

export interface Pane {
  /** These rows stay in view while the lines scroll. */
  top: Row[];
  lines: Line[];
  /** The cursor starts at the line with this key, until the user chooses another. */
  initial?: string | undefined;
  /** These ranges colour the hex dump. Where they overlap, the later one wins. */
  colouredRanges: ColouredRange[];
}

/** Turns rows into lines of plain text, which have no field and no target. */
export function textLines(name: string, rows: readonly Row[]): Line[] {
  return rows.map((row, index) => ({ key: `${name} ${index}`, row }));
}

/** Returns the index of the line with this key or, if the frame has none, that of the nearest enclosing group. */
export function lineIndex(lines: readonly Line[], key: string | undefined): number {
  for (let wanted = key ?? ''; wanted; wanted = wanted.slice(0, Math.max(0, wanted.lastIndexOf('/')))) {
    const index = lines.findIndex((line) => line.key === wanted);
    if (index >= 0) return index;
  }
  return 0;
}

export function holds({ bit, bits }: BitRange, wanted: number): boolean {
  return wanted >= bit && wanted < bit + bits;
}

/**
 * These colours of the 256-colour palette are readable on black and on white, and each differs clearly from its
 * neighbours.
 */
const PALETTE = [33, 166, 35, 170, 136, 37, 203, 69, 64, 133, 172, 31, 161, 71, 99, 130];

export function paletteColour(index: number): TextStyle {
  return PALETTE[index % PALETTE.length] ?? 'bold';
}
