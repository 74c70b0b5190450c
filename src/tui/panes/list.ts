// The frame list has a row for each frame, and also for each gap and tag.
import { type Row, type Span, span } from '../../present/rows.js';
import { clock } from '../../text/numbers.js';
import { fit, highlighted, scrollTop, withStyle } from '../fit.js';
import type { Layout } from '../layout.js';
import type { IndexRow, RowIndex, RowKind } from '../model/row-index.js';
import type { State, ViewContext } from '../state.js';

/** This is a view of the rows that pass the filter. */
export interface FilteredRows {
  length: number;
  rowAt(position: number): number;
  /** Returns the row's position in the list or, if it is hidden, that of the last listed row before it. */
  positionOf(row: number): number;
}

export function filteredRows(index: RowIndex, problemsOnly: boolean): FilteredRows {
  if (!problemsOnly) return { length: index.length, rowAt: (position) => position, positionOf: (row) => row };
  const { problems } = index;
  return {
    length: problems.length,
    rowAt: (position) => problems.at(position),
    positionOf: (row) => problems.floor(row),
  };
}

export function listTitle({ problemsOnly }: State, layout: Layout): Row {
  const names = columns(layout, problemsOnly ? 'bad' : 'frame', 'time', 'offset', 'size');
  return [span(` ${names}crc`, problemsOnly ? 'yellow' : 'dim')];
}

export function listRows(state: State, { stream: { index }, layout }: ViewContext): Row[] {
  const rows = filteredRows(index, state.problemsOnly);
  const first = scrollTop(rows.positionOf(state.row), rows.length, layout.bodyRows);
  return Array.from({ length: layout.bodyRows }, (_, at) => {
    if (first + at >= rows.length) return fit([], layout.listWidth);
    const number = rows.rowAt(first + at);
    const row = fit([span(number === state.row ? '▶' : ' '), ...itemRow(index.at(number), layout)], layout.listWidth);
    if (number !== state.row) return row;
    return state.focus === 'list' ? highlighted(row) : withStyle(row, 'bold');
  });
}

const ROW_NAMES: Partial<Record<RowKind, string>> = { gap: 'gap', tag: 'tag', event: 'wrap', group: 'head' };

function itemRow(row: IndexRow, layout: Layout): Row {
  const { kind, severity, index, time, offset, length } = row;
  const name = ROW_NAMES[kind] ?? String(index);
  const text = columns(layout, name, clock(time), String(offset), shortSize(length));
  return [severity === 'error' ? span(text, 'red') : kind === 'tag' ? span(text, 'blue') : span(text), mark(row)];
}

function mark({ kind, severity }: IndexRow): Span {
  if (severity === 'error') return span(' ✗', 'bold', 'red');
  if (severity === 'warning') return span(kind === 'ok' ? ' ✓!' : ' !', 'yellow');
  return kind === 'ok' ? span(' ✓', 'green') : span(kind === 'absent' ? ' -' : '', 'dim');
}

function columns({ list }: Layout, ...cells: string[]): string {
  return [list.frame, list.time, list.offset, list.size]
    .map((width, at) => (width ? `${cells[at]?.padStart(width)} ` : ''))
    .join('');
}

/** Formats a size in at most four characters. */
function shortSize(bytes: number): string {
  if (bytes < 1e4) return String(bytes);
  return bytes < 1e6
    ? `${Math.floor(bytes / 1e3)}k`
    : bytes < 1e9
      ? `${Math.floor(bytes / 1e6)}M`
      : `${Math.floor(bytes / 1e9)}G`;
}
