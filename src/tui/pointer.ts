// The mouse turns one state into the next, as a key does, by the pane that it points at.
import { clamp } from './fit.js';
import { move, toRow } from './keys/moves.js';
import type { Layout } from './layout.js';
import { rowsInView } from './model/listed-rows.js';
import type { OpenStream } from './model/open-stream.js';
import type { Focus, State, ViewContext } from './state.js';
import type { MouseEvent } from './terminal/input-decoder.js';

/** A notch of the wheel moves this many lines. */
export const WHEEL_STEPS = { 'wheel-up': -3, 'wheel-down': 3 } as const;

export function point(before: State, context: ViewContext, event: MouseEvent): State {
  const { stream, layout } = context;
  const area = areaAt(layout, event);
  if (!area) return before;
  const state = { ...before, message: undefined };
  if (event.action !== 'click') {
    const focus = area === 'timeline' ? 'list' : area;
    return { ...move({ ...state, focus }, context, WHEEL_STEPS[event.action]), focus: state.focus };
  }
  if (area === 'timeline') return toRow(state, context, rowAtColumn(stream, event.column - 1, layout.timelineWidth));
  if (area === 'list') {
    const row = rowsInView(state, context)[event.row - layout.bodyTop - 1];
    return { ...state, focus: 'list', row: row ?? state.row };
  }
  return { ...state, focus: area };
}

function areaAt(layout: Layout, { column, row }: MouseEvent): Focus | 'timeline' | undefined {
  if (row === 0 || row >= layout.rows - 1) return undefined;
  if (row < layout.bodyTop) return 'timeline';
  if (row >= layout.bytesTop) return 'bytes';
  return column <= layout.listWidth ? 'list' : 'detail';
}

/** A column of the timeline spans many frames. If it bears a problem's mark, that problem is what the user is after. */
function rowAtColumn({ index, timeline }: OpenStream, wanted: number, width: number): number {
  const column = clamp(wanted, 0, width - 1);
  const rowAt = (place: number): number => index.rowAtTime((place / width) * timeline.duration);
  const { problems } = index;
  for (let position = problems.floor(rowAt(column) - 1) + 1; position < problems.length; position++) {
    const marked = timeline.columnOf(index.at(problems.at(position)).time, width);
    if (marked === column) return problems.at(position);
    if (marked > column) break;
  }
  return rowAt(column + 0.5);
}
