// The mouse turns one state into the next, as a key does, by the pane that it points at.
import { move, showTab, toRow, withBytesAtField } from '../inspector/keys/moves.js';
import { pointAtLine, rowAtColumn } from '../inspector/keys/pointing.js';
import { chooseAtBit } from '../inspector/keys/tree.js';
import type { Focus, State } from '../inspector/state.js';
import { type Layout, rowsInView, type ScreenContext } from './layout.js';
import type { Cell } from './panels/area.js';
import { byteAtCell } from './panels/bytes.js';
import { detailChoiceAt } from './panels/viewport.js';
import type { MouseEvent } from './terminal/input-decoder.js';

/** A notch of the wheel moves this many lines. */
export const WHEEL_STEPS = { 'wheel-up': -3, 'wheel-down': 3 } as const;

export function point(before: State, context: ScreenContext, event: MouseEvent): State {
  const { stream, layout } = context;
  const area = areaAt(layout, event);
  if (!area || before.prompt || before.writing) return before;
  const state = { ...before, message: undefined };
  if (event.action !== 'click') {
    const focus = area === 'timeline' ? 'list' : area;
    return { ...move({ ...state, focus }, context, WHEEL_STEPS[event.action]), focus: state.focus };
  }
  if (area === 'timeline') return toRow(state, context, rowAtColumn(stream, event.column - 1, layout.timelineWidth));
  if (area === 'list') {
    const row = rowsInView(state, context)[event.row - layout.bytesTop + layout.listRows];
    return { ...state, focus: 'list', row: row ?? state.row };
  }
  if (area === 'bytes') return clickBytes(state, context, { column: event.column, row: event.row - layout.bytesTop });
  const cell = { column: event.column - layout.listWidth - 1, row: event.row - layout.bodyTop };
  return withBytesAtField(state, clickDetail(state, context, cell), context);
}

function clickBytes(state: State, context: ScreenContext, cell: Cell): State {
  const byte = byteAtCell(state, context, cell);
  return byte === undefined ? state : chooseAtBit({ ...state, focus: 'bytes', bit: 8 * byte }, context);
}

function clickDetail(state: State, context: ScreenContext, cell: Cell): State {
  const choice = detailChoiceAt(state, context, cell);
  if (!choice) return state;
  const { tab, line, row } = choice;
  if (row !== undefined) return toRow(state, context, row);
  return line ? pointAtLine(state, context, tab, line.key) : showTab(state, tab);
}

function areaAt(layout: Layout, { column, row }: MouseEvent): Focus | 'timeline' | undefined {
  if (row === 0 || row >= layout.rows - 1) return undefined;
  if (row < layout.bodyTop) return 'timeline';
  if (row >= layout.bytesTop) return 'bytes';
  const isInTabRow = layout.hasTabRow && row === layout.bodyTop;
  return column <= layout.listWidth && !isInTabRow ? 'list' : 'detail';
}
