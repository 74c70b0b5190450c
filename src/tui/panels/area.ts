import type { Content, Line, Pane } from '../../inspector/tabs/pane.js';
import type { Run } from './runs.js';

export interface Area {
  width: number;
  height: number;
}

/** A cell is counted from the top left corner of an area, starting at 0. */
export interface Cell {
  column: number;
  row: number;
}

/** The chosen line's note takes this many rows. */
export const NOTE_ROWS = 2;

/** Groups the lines by the row that they stand in. */
export function rowsOf(lines: readonly ShownLine[]): ShownLine[][] {
  const rows: ShownLine[][] = [];
  for (const line of lines) {
    if (line.sharesRow) rows.at(-1)?.push(line);
    else rows.push([line]);
  }
  return rows;
}

/** Each kind of content that is shown takes one row, and has a component of its own. */
export type Shown =
  Exclude<Content, { kind: 'prose' | 'header-bits' | 'budget' | 'coverage' }> | { kind: 'picture'; runs: Run[] };

export interface ShownLine extends Line<Shown> {
  /** The line stands beside the one before it, to save a row. */
  sharesRow?: boolean;
}

/** This is a pane as it has been fitted to an area. */
export interface ShownPane extends Pane<Shown> {
  lines: ShownLine[];
}
