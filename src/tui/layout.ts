// The layout divides the terminal among the panes. The components take their sizes from it, and the mouse their places.

import type { Extent, ListColumn } from '../inspector/list-columns.js';
import { listColumnsFor, widthOfColumns, withFieldColumns } from '../inspector/list-columns.js';
import { listedRows } from '../inspector/model/listed-rows.js';
import type { State, View, ViewContext } from '../inspector/state.js';
import { clamp } from '../text/numbers.js';
import { scrollTop } from './fit.js';
import { arranged, detailArea } from './panels/detail.js';
import { TAB_BAR_COLUMNS } from './panels/tab-bar.js';

export interface Size {
  columns: number;
  rows: number;
}

export const MIN_SIZE: Size = { columns: 60, rows: 16 };

/** Each row of the list ends in a mark of this width. */
export const LIST_MARK_WIDTH = 3;

const MIN_ROWS_FOR_TALL_TIMELINE = 32;
const ROOMY_ROWS = 40;
const MAX_BYTE_ROWS = 16;

/** About this many rows of a tab do not scroll. */
const DETAIL_FIXED_ROWS = 4;

/** In the hex dump, eight bytes take 25 columns as hex and 8 as text. */
const COLUMNS_PER_EIGHT_BYTES = 33;
/** The offset and the margins take this much of each row of the hex dump. */
const HEX_MARGIN_COLUMNS = 12;

export type ScreenContext = ViewContext<Layout>;

export interface Layout extends Size, View {
  /** The timeline's chart is this many rows high, without its scale. */
  timelineRows: number;
  timelineWidth: number;
  listColumns: ListColumn[];
  listWidth: number;
  /** This width excludes the divider and the cursor's column. */
  detailWidth: number;
  /** The titles of the list and the detail pane are in this row. */
  bodyTop: number;
  /** The detail pane has this many rows below its title. */
  bodyRows: number;
  /** The tabs need the whole width of their row, so the list starts a row lower and has one fewer. */
  hasTabRow: boolean;
  listRows: number;
  /** The title of the hex dump is in this row. */
  bytesTop: number;
  byteRows: number;
}

/** `fields` are those that the user has made columns of the list. */
export function layoutOf({ columns, rows }: Size, extent: Extent, fields: readonly string[] = []): Layout {
  const listColumns = withFieldColumns(listColumnsFor(columns, extent), fields, columns);
  // The list holds the cursor's column, its own columns and the mark.
  const listWidth = 1 + widthOfColumns(listColumns) + LIST_MARK_WIDTH;
  const timelineRows = rows >= MIN_ROWS_FOR_TALL_TIMELINE ? 3 : 1;
  // The hex dump gets a quarter of the rows beyond the fewest, and half of those that the tabs have no use for.
  const spareRows = Math.max(0, rows - ROOMY_ROWS);
  const byteRows = clamp(Math.floor((rows - MIN_SIZE.rows + spareRows) / 4), 1, MAX_BYTE_ROWS);
  // The title bar and the time scale lie above the body, and the hex dump's title and the footer below it.
  const bodyTop = timelineRows + 2;
  const bytesTop = rows - byteRows - 2;
  const [bodyRows, detailWidth] = [bytesTop - bodyTop - 1, columns - listWidth - 2];
  const hasTabRow = detailWidth < TAB_BAR_COLUMNS;
  const listRows = bodyRows - Number(hasTabRow);
  return {
    columns,
    rows,
    hasTabRow,
    listRows,
    pageLines: { list: listRows, detail: bodyRows - DETAIL_FIXED_ROWS, bytes: byteRows },
    arrange: (pane, state, loaded) => arranged(pane, state, loaded, detailArea({ detailWidth, bodyRows })),
    timelineRows,
    timelineWidth: columns - 2,
    listColumns,
    listWidth,
    detailWidth,
    bodyTop,
    bodyRows,
    bytesTop,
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

export function rowsInView(state: State, context: ScreenContext): number[] {
  const { listRows } = context.layout;
  const rows = listedRows(state, context);
  const first = scrollTop(rows.positionOf(state.row), rows.length, listRows);
  return Array.from({ length: Math.min(listRows, rows.length - first) }, (_, at) => rows.rowAt(first + at));
}
