// Divides the terminal among the panes.
import { clock } from '../text/numbers.js';
import { clamp } from './fit.js';

export interface Size {
  columns: number;
  rows: number;
}

export const MIN_SIZE: Size = { columns: 60, rows: 16 };

export interface Layout extends Size {
  /** Rows of bars. With more than one, the marks get a row of their own. */
  timelineRows: number;
  /** The widths of the list's columns; 0 leaves one out. */
  list: { frame: number; time: number; offset: number; size: number };
  listWidth: number;
  /** Without the rule and the cursor's column. */
  detailWidth: number;
  /** Of the list and the detail pane, below their titles. */
  bodyRows: number;
  byteRows: number;
  bytesPerRow: number;
}

/** `extent` holds the largest numbers that the list must show. */
export function layoutOf(
  { columns, rows }: Size,
  extent: { frameCount: number; duration: number; bytes: number },
): Layout {
  const list = {
    frame: Math.max(5, String(extent.frameCount).length),
    time: clock(extent.duration).length,
    offset: columns >= 110 ? Math.max(6, String(extent.bytes).length) : 0,
    size: columns >= 76 ? 4 : 0,
  };
  // The cursor's column, each column with the space after it, and the mark.
  const listWidth = Object.values(list).reduce((sum, width) => sum + (width && width + 1), 1) + 3;
  const timelineRows = rows >= 32 ? 2 : 1;
  const byteRows = clamp(Math.floor((rows - 12) / 4), 2, 16);
  // The summary, the titles, the rule above the bytes, the footer, and the timeline's marks.
  const fixedRows = 4 + (timelineRows > 1 ? 1 : 0);
  return {
    columns,
    rows,
    timelineRows,
    list,
    listWidth,
    detailWidth: columns - listWidth - 2,
    bodyRows: rows - fixedRows - timelineRows - byteRows,
    byteRows,
    // Eight bytes take 25 columns as hex and 8 as text.
    bytesPerRow: 8 * Math.max(1, Math.floor((columns - 12) / 33)),
  };
}

export function isTooSmall({ columns, rows }: Size): boolean {
  return columns < MIN_SIZE.columns || rows < MIN_SIZE.rows;
}
