// These functions say where each tab and line stands, so that drawing and clicking agree.

import type { State, Tab } from '../../inspector/state.js';
import { choiceOf } from '../../inspector/tabs/spectrum-figure.js';
import { chosenLine, cursorOf } from '../../inspector/tabs/tabs.js';
import { scrollTop } from '../fit.js';
import type { ScreenContext } from '../layout.js';
import { type Cell, NOTE_ROWS, rowsOf, type Shown, type ShownLine } from './area.js';
import { CURSOR_COLUMNS, detailArea, type Panel, panelsOf, TAB_BAR_ROWS } from './detail.js';
import { runAt } from './runs.js';
import { figureChoiceAt } from './spectrum-arrangement.js';
import { tabLabels } from './tab-bar.js';

const MIN_LINE_ROWS = 4;
/** From this height on, a blank row sets the lines apart even if they then have to scroll. */
const ROOMY_HEIGHT = 24;
export interface Viewport {
  top: Shown[];
  /** This many blank rows stand above the lines, and `noteGap` below them. */
  topGap: number;
  rows: ShownLine[][];
  noteGap: number;
  hasNotes: boolean;
  chosen: ShownLine | undefined;
  rowsAbove: number;
  rowsBelow: number;
}

export function viewportOf({ chosen: chosenKeys }: State, { tab, pane, height }: Panel): Viewport {
  const hasNotes = pane.lines.some(({ note }) => note);
  const noteRows = hasNotes ? NOTE_ROWS : 0;
  const top = pane.top.slice(0, Math.max(1, height - noteRows - MIN_LINE_ROWS));
  const rows = rowsOf(pane.lines);
  const room = height - top.length - noteRows;
  const spare = height >= ROOMY_HEIGHT && rows.length > room ? 2 : room - rows.length;
  const noteGap = hasNotes && spare > 0 ? 1 : 0;
  const topGap = spare > noteGap && top.length > 1 ? 1 : 0;
  const shown = room - topGap - noteGap;
  const chosen = pane.lines[cursorOf({ chosen: chosenKeys, tab }, pane)];
  const cursorRow = rows.findIndex((row) => row.some((line) => line === chosen));
  const rowsAbove = scrollTop(cursorRow, rows.length, shown);
  const rowsBelow = Math.max(0, rows.length - rowsAbove - shown);
  return {
    top,
    topGap,
    rows: rows.slice(rowsAbove, rowsAbove + shown),
    noteGap,
    hasNotes,
    chosen,
    rowsAbove,
    rowsBelow,
  };
}

/** Lines that share a row divide it evenly, but for the last, which takes what is left. */
export function lineWidth(row: readonly ShownLine[], panelWidth: number): number {
  return Math.ceil(panelWidth / row.length);
}

/** Says what a click on a cell of the detail area chooses: a tab, and within a panel perhaps a line or a row of the list. */
export function detailChoiceAt(
  state: State,
  { stream, layout }: ScreenContext,
  { column, row }: Cell,
): { tab: Tab; line?: ShownLine | undefined; row?: number | undefined } | undefined {
  const area = detailArea(layout);
  if (row < TAB_BAR_ROWS) {
    const width = layout.hasTabRow ? layout.columns : area.width;
    const inBar = column + width - area.width;
    const hit = tabLabels(state.tab, width).find(({ left, label }) => inBar >= left && inBar < left + label.length);
    return hit && { tab: hit.tab };
  }
  const panel = panelsOf(state, stream, area).findLast(({ left }) => left <= column);
  if (!panel) return undefined;
  const { tab, pane, left, width, height } = panel;
  const cell = { column: column - left, row: row - TAB_BAR_ROWS };
  if (!pane.figure) return { tab, line: lineAt(state, panel, cell) };
  const chosen = choiceOf(chosenLine(state, pane));
  const inFigure = { ...cell, column: cell.column - CURSOR_COLUMNS };
  const hit = figureChoiceAt(state, stream, pane.figure, chosen, { width: width - CURSOR_COLUMNS, height }, inFigure);
  return { tab, line: pane.lines.find(({ key }) => key === hit.key), row: hit.row };
}

function lineAt(state: State, panel: Panel, { column, row }: Cell): ShownLine | undefined {
  const { top, topGap, rows } = viewportOf(state, panel);
  const fixed = top[row];
  if (fixed?.kind === 'picture') {
    const key = runAt(fixed.runs, column - CURSOR_COLUMNS)?.key;
    return panel.pane.lines.find((line) => line.key === key);
  }
  const lines = rows[row - top.length - topGap];
  return lines?.[Math.min(Math.floor(column / lineWidth(lines, panel.width)), lines.length - 1)];
}
