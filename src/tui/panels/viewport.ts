// These functions say where each tab and line stands, so that drawing and clicking agree.

import { type State, TABS, type Tab } from '../../inspector/state.js';
import { choiceOf } from '../../inspector/tabs/spectrum-figure.js';
import { chosenLine, cursorOf } from '../../inspector/tabs/tabs.js';
import { scrollTop } from '../fit.js';
import type { ScreenContext } from '../layout.js';
import { type Cell, NOTE_ROWS, rowsOf, type Shown, type ShownLine } from './area.js';
import { CURSOR_COLUMNS, detailArea, type Panel, panelsOf, TAB_BAR_ROWS } from './detail.js';
import { runAt } from './runs.js';
import { figureChoiceAt } from './spectrum-arrangement.js';

const MIN_LINE_ROWS = 4;
/** From this height on, a blank row sets the lines apart even if they then have to scroll. */
const ROOMY_HEIGHT = 24;
/** The tab bar keeps this much for its title, such as "Frame 123456". */
const TITLE_COLUMNS = 13;

type LabelForm = (key: number, tab: Tab, isOpen: boolean) => string;

const SHORT_NAMES: Partial<Record<Tab, string>> = { Header: 'Head', Findings: 'Find', Spectrum: 'Spec' };

/** The tabs are labelled in the first of these forms with which the bar fits. */
const LABEL_FORMS: readonly LabelForm[] = [
  (key, tab, isOpen) => (isOpen ? `[${key} ${tab}]` : ` ${key} ${tab} `),
  (key, tab, isOpen) => (isOpen ? ` [${key} ${tab}]` : ` ${key} ${tab}`),
  (key, tab, isOpen) => (isOpen ? ` [${key} ${tab}]` : ` ${key} ${SHORT_NAMES[tab] ?? tab}`),
  (key, tab, isOpen) => (isOpen ? `[${key} ${tab}]` : ` ${key} `),
];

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

/** Returns the labels that follow the title. Where names do not fit, only the open tab keeps its own. */
export function tabLabels(open: Tab, width: number): { tab: Tab; label: string; left: number }[] {
  const choices = LABEL_FORMS.map((form) => TABS.map((tab, index) => form(index + 1, tab, tab === open)));
  const labels = choices.find((choice) => TITLE_COLUMNS + choice.join('').length <= width) ?? choices.at(-1);
  let left = TITLE_COLUMNS;
  return TABS.map((tab, index) => {
    const label = labels?.[index] ?? '';
    left += label.length;
    return { tab, label, left: left - label.length };
  });
}

/** Says what a click on a cell of the detail area chooses: a tab, and within a panel perhaps a line or a row of the list. */
export function detailChoiceAt(
  state: State,
  { stream, layout }: ScreenContext,
  { column, row }: Cell,
): { tab: Tab; line?: ShownLine | undefined; row?: number | undefined } | undefined {
  const area = detailArea(layout);
  if (row < TAB_BAR_ROWS) {
    const hit = tabLabels(state.tab, area.width).find(
      ({ left, label }) => column >= left && column < left + label.length,
    );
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
