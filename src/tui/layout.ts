// The layout divides the terminal among the panes.
import { clock } from '../text/numbers.js';
import { clamp } from './fit.js';

export interface Size {
  columns: number;
  rows: number;
}

export const MIN_SIZE: Size = { columns: 60, rows: 16 };

const MIN_COLUMNS_FOR_OFFSET = 110;
const MIN_COLUMNS_FOR_SIZE = 76;
const MIN_ROWS_FOR_TALL_TIMELINE = 32;

/** In the hex dump, eight bytes take 25 columns as hex and 8 as text. */
const COLUMNS_PER_EIGHT_BYTES = 33;
/** The offset and the margins take this much of each row of the hex dump. */
const HEX_MARGIN_COLUMNS = 12;

export interface Layout extends Size {
  /** The timeline's bars are this many rows high. With more than one, the marks get a row of their own. */
  timelineRows: number;
  /** These are the widths of the list's columns. A width of 0 hides the column. */
  list: { frame: number; time: number; offset: number; size: number };
  listWidth: number;
  /** This width excludes the divider and the cursor's column. */
  detailWidth: number;
  /** The list and the detail pane have this many rows below their titles. */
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
    offset: columns >= MIN_COLUMNS_FOR_OFFSET ? Math.max(6, String(extent.bytes).length) : 0,
    size: columns >= MIN_COLUMNS_FOR_SIZE ? 4 : 0,
  };
  // The list holds the cursor's column, each column with the space after it, and the status mark.
  const listWidth = Object.values(list).reduce((sum, width) => sum + (width && width + 1), 1) + 3;
  const timelineRows = rows >= MIN_ROWS_FOR_TALL_TIMELINE ? 2 : 1;
  const byteRows = clamp(Math.floor((rows - 12) / 4), 2, 16);
  // The summary, the pane titles, the hex dump's title and the footer take a row each, as do the marks of a tall
  // timeline.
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
    bytesPerRow: 8 * Math.max(1, Math.floor((columns - HEX_MARGIN_COLUMNS) / COLUMNS_PER_EIGHT_BYTES)),
  };
}

/** A terminal that does not know its size, such as a serial line, is taken to have the classic one. */
export function sizeOf({ columns, rows }: Partial<Size>): Size {
  return { columns: columns || 80, rows: rows || 24 };
}

export function isTooSmall({ columns, rows }: Size): boolean {
  return columns < MIN_SIZE.columns || rows < MIN_SIZE.rows;
}
