// Moving the cursor of whichever pane has the focus.
import { leavesOf } from '../../bits/field-tree.js';
import { clamp } from '../fit.js';
import { chosenLine, cursorOf, paneOf } from '../panes/detail.js';
import { listed } from '../panes/list.js';
import { FOCUSES, type State, type Tab, type World } from '../state.js';
import { chooseAtBit } from './tree.js';

/** By `steps` lines, or as far as there are any. */
export function move(state: State, world: World, steps: number): State {
  if (state.focus === 'list') return stepRows(state, world, steps);
  if (state.focus === 'bytes') return moveToBit(state, world, (state.bit & ~7) + 8 * steps * world.layout.bytesPerRow);
  const pane = paneOf(state, world);
  const line = pane.lines[clamp(cursorOf(state, pane) + steps, 0, pane.lines.length - 1)];
  return { ...state, chosen: { ...state.chosen, [state.tab]: line?.key } };
}

export function movePages(state: State, world: World, pages: number): State {
  const { bodyRows, byteRows } = world.layout;
  const rows = state.focus === 'list' ? bodyRows : state.focus === 'bytes' ? byteRows : bodyRows - 4;
  return move(state, world, Math.sign(pages) * Math.ceil(Math.abs(pages) * rows));
}

export function stepRows(state: State, { stream }: World, steps: number): State {
  const rows = listed(stream.index, state.problemsOnly);
  return { ...state, row: rows.rowAt(clamp(rows.positionOf(state.row) + steps, 0, rows.length - 1)) };
}

/** To the next byte or the next field, whichever comes first, so that no field is out of reach. */
export function stepBytes(state: State, world: World, direction: 1 | -1): State {
  const starts = leavesOf(world.stream.shown(state.row).syntax).map(({ bit }) => bit);
  const bit =
    direction > 0
      ? Math.min((state.bit | 7) + 1, ...starts.filter((start) => start > state.bit))
      : Math.max((state.bit - 1) & ~7, ...starts.filter((start) => start < state.bit));
  return moveToBit(state, world, bit);
}

function moveToBit(state: State, world: World, wanted: number): State {
  const end = 8 * world.stream.shown(state.row).bytes.length;
  return chooseAtBit({ ...state, bit: wanted < end ? Math.max(0, wanted) : Math.max(0, end - 8) }, world);
}

export function toProblem(state: State, { stream }: World, direction: 1 | -1): State {
  const { problems } = stream.index;
  const position = direction > 0 ? problems.floor(state.row) + 1 : problems.floor(state.row - 1);
  if (position >= 0 && position < problems.length) {
    return { ...state, row: problems.at(position) };
  }
  const where = problems.length === 0 ? 'in any frame' : direction > 0 ? 'after this row' : 'before this row';
  return { ...state, message: `There is no problem ${where}${stream.isIndexed ? '' : ' so far'}.` };
}

export function toggleFilter(state: State, world: World): State {
  if (state.problemsOnly) return { ...state, problemsOnly: false };
  const { problems } = world.stream.index;
  if (problems.length === 0) return toProblem(state, world, 1);
  const row = problems.at(Math.min(problems.floor(state.row - 1) + 1, problems.length - 1));
  return { ...state, problemsOnly: true, row, message: 'Only rows with a problem are listed. Press f again for all.' };
}

/** A row that the filter hides can be reached only by lifting the filter. */
export function toRow(state: State, { stream: { index } }: World, row: number): State {
  return { ...state, row, problemsOnly: state.problemsOnly && index.at(row).severity !== 'note' };
}

export function cycleFocus(state: State, world: World, direction: 1 | -1): State {
  const focus = FOCUSES.at((FOCUSES.indexOf(state.focus) + direction) % FOCUSES.length) ?? 'list';
  const bit = chosenLine(state, paneOf(state, world))?.field?.bit ?? 0;
  return { ...state, focus, bit: focus === 'bytes' ? bit : state.bit };
}

/** The findings are there to be picked from, so they take the focus, and give it back when they are left. */
export function showTab(state: State, tab: Tab): State {
  const focus = tab === 'Findings' ? 'detail' : state.tab === 'Findings' ? 'list' : state.focus;
  return { ...state, tab, focus };
}
