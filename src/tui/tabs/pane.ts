// A pane is the data that a tab gives its components: lines to choose from, and colours for the hex dump.

import type { SyntaxNode } from '../../bits/field-tree.js';
import type { Ordering } from '../../crc/orderings.js';
import type { Location } from '../../diagnose/report.js';
import type { FindingCode } from '../../items/finding-code.js';
import type { CrcCheck, Region } from '../../items/item.js';
import type { Row } from '../../present/rows.js';
import type { Tone } from '../theme.js';
import type { Run } from './runs.js';
import type { SpectrumFigure } from './spectrum/figure.js';

export interface Area {
  width: number;
  height: number;
}

/** A cell is counted from the top left corner of an area, starting at 0. */
export interface Cell {
  column: number;
  row: number;
}

export interface BitRange {
  bit: number;
  bits: number;
}

export interface ColouredRange extends BitRange {
  tone: Tone;
}

export interface HeaderEntry {
  letter: string;
  tone: Tone;
  name: string;
  binary: string;
  value: string;
  meaning: string;
  meaningTone: Tone;
}

export interface TreeEntry {
  node: SyntaxNode;
  depth: number;
  /** This is the flipped bit, if it lies in this field or in this collapsed group. */
  flippedBit: number | undefined;
}

export interface OrderedValue {
  ordering: Ordering;
  value: number;
  isStored: boolean;
}

/** Each kind of content takes one row, and has a component of its own. */
export type Content =
  | { kind: 'text'; row: Row }
  | { kind: 'picture'; runs: Run[] }
  | { kind: 'header-field'; entry: HeaderEntry }
  | { kind: 'tree-node'; entry: TreeEntry }
  | { kind: 'check'; name: string; check: CrcCheck }
  | { kind: 'orderings'; values: OrderedValue[] }
  | { kind: 'region'; region: Region };

export interface Line {
  /** The key identifies the line from frame to frame. A slash separates it from the key of the group that holds it. */
  key: string;
  content: Content;
  /** These bits are highlighted in the hex dump while the line is chosen. */
  field?: BitRange | undefined;
  /** These bits belong to the line too, but lie elsewhere in the frame. */
  otherFields?: readonly BitRange[];
  /** This is the field or group of the syntax that the line stands for. */
  node?: SyntaxNode;
  /** The note appears under the lines while this one is chosen. */
  note?: string;
  /** This flag says whether a group of the syntax tree is expanded. Other lines lack it. */
  isOpen?: boolean;
  /** The line stands beside the one before it, to save a row. */
  sharesRow?: boolean;
  /** The target is the finding's location that Enter jumps to. */
  target?: { code: FindingCode; location: Location };
}

export interface Pane {
  /** These rows stay in view while the lines scroll. */
  top: Content[];
  lines: Line[];
  /** The cursor starts at the line with this key, until the user chooses another. */
  initial?: string | undefined;
  /** These ranges colour the hex dump. Where they overlap, the later one wins. */
  colouredRanges: ColouredRange[];
  /** A pane with a figure is drawn as that, and its lines are only chosen. */
  figure?: SpectrumFigure;
}

/** The chosen line's note takes this many rows. */
export const NOTE_ROWS = 2;

export function text(row: Row): Content {
  return { kind: 'text', row };
}

/** Turns rows into lines of plain text, which have no field and no target. */
export function textLines(name: string, rows: readonly Row[]): Line[] {
  return rows.map((row, index) => ({ key: `${name} ${index}`, content: text(row) }));
}

/** Returns the index of the line with this key or, if the frame has none, that of the nearest enclosing group. */
export function lineIndex(lines: readonly Line[], key: string | undefined): number {
  for (let wanted = key ?? ''; wanted; wanted = wanted.slice(0, Math.max(0, wanted.lastIndexOf('/')))) {
    const index = lines.findIndex((line) => line.key === wanted);
    if (index >= 0) return index;
  }
  return 0;
}

/** Groups the lines by the row that they stand in. */
export function rowsOf(lines: readonly Line[]): Line[][] {
  const rows: Line[][] = [];
  for (const line of lines) {
    if (line.sharesRow) rows.at(-1)?.push(line);
    else rows.push([line]);
  }
  return rows;
}

/** Returns all the bits that a line stands for. */
export function fieldsOf(line: Line | undefined): BitRange[] {
  return line?.field ? [line.field, ...(line.otherFields ?? [])] : [];
}

export function holds({ bit, bits }: BitRange, wanted: number): boolean {
  return wanted >= bit && wanted < bit + bits;
}
