import { clamp } from '../../text/numbers.js';
import type { OpenStream } from '../model/open-stream.js';
import type { State, Tab, ViewContext } from '../state.js';
import { press } from './keymap.js';

// These actions are what a click does, wherever the inspector is drawn.

/** A click on the line that is already chosen acts as Enter, so that it folds a group or goes to a finding's place. */
export function pointAtLine(state: State, context: ViewContext, tab: Tab, key: string): State {
  const isChosen = state.focus === 'detail' && state.tab === tab && state.chosen[tab] === key;
  return isChosen
    ? press(state, context, 'enter')
    : { ...state, tab, focus: 'detail', chosen: { ...state.chosen, [tab]: key } };
}

/** A column of the timeline spans many frames. If it bears a problem's mark, that problem is what the user is after. */
export function rowAtColumn({ index, timeline }: OpenStream, wanted: number, width: number): number {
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
