// A pane is the data that a tab gives to whatever draws it: lines to choose from, and colours for the hex dump.

import type { SyntaxNode } from '../../bits/field-tree.js';
import type { Ordering } from '../../crc/orderings.js';
import type { Location } from '../../diagnose/report.js';
import type { FindingCode } from '../../items/finding-code.js';
import type { CrcCheck, Region } from '../../items/item.js';
import type { Row, TextStyle } from '../../present/rows.js';
import type { SpectrumFigure } from './spectrum-figure.js';

/** A tone is a colour, named after its use. */
export type Tone = 'plain' | 'quiet' | 'accent' | 'second' | 'third' | 'good' | 'warning' | 'fault';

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
  /** The node's bits count in the file, so its place is shown as an offset of this many hex digits. */
  offsetDigits?: number;
  /** This finding is about the node, or about a field inside it. */
  fault?: FindingCode;
}

export interface OrderedValue {
  ordering: Ordering;
  value: number;
  isStored: boolean;
}

/** These are the header's bits, to be shown above the letters of their fields. */
export interface HeaderBits {
  kind: 'header-bits';
  bytes: Uint8Array;
  fields: HeaderField[];
}

/** These are the bits of a frame that its CRCs cover or occupy, and those at which it is damaged. */
export interface Coverage {
  kind: 'coverage';
  frameBits: number;
  ranges: ColouredRange[];
}

export type ShareName = 'side' | 'scale' | 'spectrum' | 'SBR' | 'fill';

export interface BudgetShare {
  name: ShareName;
  /** This share of the frame's bits is from 0 to 1. */
  share: number;
  tone: Tone;
}

/** A `text` stays on one row unless it `wraps`, and `prose` takes as many as it needs. */
export type Content =
  | { kind: 'text'; row: Row; wraps?: boolean }
  | { kind: 'prose'; words: string; isIndented: boolean; styles: TextStyle[] }
  | HeaderBits
  | Coverage
  | { kind: 'budget'; shares: BudgetShare[] }
  | { kind: 'header-field'; entry: HeaderEntry }
  | { kind: 'tree-node'; entry: TreeEntry }
  | { kind: 'check'; name: string; check: CrcCheck }
  | { kind: 'orderings'; values: OrderedValue[] }
  | { kind: 'region'; region: Region };

export interface Line<Kind = Content> {
  /** The key identifies the line from frame to frame. A slash separates it from the key of the group that holds it. */
  key: string;
  content: Kind;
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

  /** The target is the finding's location that Enter jumps to. */
  target?: { code: FindingCode; location: Location };
}

export interface Pane<Kind = Content> {
  /** These stay in view while the lines scroll. */
  top: Kind[];
  lines: Line<Kind>[];
  /** The cursor starts at the line with this key, until the user chooses another. */
  initial?: string | undefined;
  /** These ranges colour the hex dump. Where they overlap, the later one wins. */
  colouredRanges: ColouredRange[];
  /** A pane with a figure is drawn as that, and its lines are only chosen. */
  figure?: SpectrumFigure;
}

export function text(row: Row): Content {
  return { kind: 'text', row };
}

export function proseLine(key: string, words: string, ...styles: TextStyle[]): Line {
  return { key, content: { kind: 'prose', words, isIndented: false, styles } };
}

/** Turns rows into lines of plain text, which have no field and no target. */
export function textLines(name: string, rows: readonly Row[]): Line[] {
  return rows.map((row, index) => ({ key: `${name} ${index}`, content: text(row) }));
}

/** Returns the index of the line with this key or, if the frame has none, that of the nearest enclosing group. */
export function lineIndex(lines: readonly Line<unknown>[], key: string | undefined): number {
  for (let wanted = key ?? ''; wanted; wanted = wanted.slice(0, Math.max(0, wanted.lastIndexOf('/')))) {
    const index = lines.findIndex((line) => line.key === wanted);
    if (index >= 0) return index;
  }
  return 0;
}

/** Returns all the bits that a line stands for. */
export function fieldsOf(line: Line<unknown> | undefined): BitRange[] {
  return line?.field ? [line.field, ...(line.otherFields ?? [])] : [];
}

/** Returns the first bit of the byte that holds this one. A bit of a file may not fit the 32 bits of a mask. */
export function byteStart(bit: number): number {
  return 8 * Math.floor(bit / 8);
}

export function holds({ bit, bits }: BitRange, wanted: number): boolean {
  return wanted >= bit && wanted < bit + bits;
}

export interface HeaderField extends SyntaxNode {
  key: string;
  letter: string;
  tone: Tone;
}
