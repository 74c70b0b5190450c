// What every tab hands to the screen: lines to choose from, and how to colour the bytes.
import type { FindingCode, Location } from '../../diagnose/report.js';
import type { Row, Tone } from '../../present/rows.js';

export interface Bits {
  bit: number;
  bits: number;
}

export interface Tint extends Bits {
  tone: Tone;
}

export interface Line {
  /** Names the line across frames. A slash separates a line's key from that of the group that holds it. */
  key: string;
  row: Row;
  /** Lit in the bytes while the line is chosen. */
  field?: Bits | undefined;
  /** Shown under the lines while this one is chosen. */
  note?: string;
  /** For a group of the syntax tree. */
  isOpen?: boolean;
  /** Where Enter leads. */
  target?: { code: FindingCode; location: Location };
}

export interface Pane {
  /** Stays in view above the lines. */
  top: Row[];
  lines: Line[];
  /** The key of the line to start at, until the user chooses one. */
  initial?: string | undefined;
  /** Later ones cover earlier ones. */
  tints: Tint[];
}

/** Lines that only inform. */
export function textLines(name: string, rows: readonly Row[]): Line[] {
  return rows.map((row, index) => ({ key: `${name} ${index}`, row }));
}

/** The line with this key or, in a frame that has none, the nearest group around it. */
export function lineIndex(lines: readonly Line[], key: string | undefined): number {
  for (let wanted = key ?? ''; wanted; wanted = wanted.slice(0, Math.max(0, wanted.lastIndexOf('/')))) {
    const index = lines.findIndex((line) => line.key === wanted);
    if (index >= 0) return index;
  }
  return 0;
}

export function holds({ bit, bits }: Bits, wanted: number): boolean {
  return wanted >= bit && wanted < bit + bits;
}

/** Mid tones of the 256-colour palette, each readable on black and on white, and unlike its neighbours. */
const PALETTE = [33, 166, 35, 170, 136, 37, 203, 69, 64, 133, 172, 31, 161, 71, 99, 130];

export function paletteTone(index: number): Tone {
  return PALETTE[index % PALETTE.length] ?? 'bold';
}
