// This table holds the key bindings of the file picker.

import { type Binding, commonBindings, pressKey, set } from '../../inspector/keys/binding.js';
import type { CommonState, Request } from '../../inspector/state.js';
import { clamp } from '../../text/numbers.js';
import { scrollTop } from '../fit.js';
import { WHEEL_STEPS } from '../pointer.js';
import type { MouseEvent } from '../terminal/input-decoder.js';

export interface PickerState extends CommonState {
  cursor: number;
  request?: Request | 'open' | 'parent' | 'write-all' | undefined;
}

export interface PickerContext {
  length: number;
  /** This is the terminal's height. */
  rows: number;
}

const TITLE_ROWS = 2;
/** The list leaves room for the titles and the footer. */
const MARGIN_ROWS = TITLE_ROWS + 1;
/** A page overlaps the last one by a row. */
const PAGE_MARGIN_ROWS = MARGIN_ROWS + 1;

type Action = (state: PickerState, context: PickerContext) => PickerState;

/** Makes an action that moves the cursor. `steps` turns the height of a page into the distance. */
const by =
  (steps: (page: number) => number): Action =>
  (state, { length, rows }) => ({
    ...state,
    cursor: clamp(state.cursor + Math.trunc(steps(rows - PAGE_MARGIN_ROWS)), 0, length - 1),
  });
const [down, up, first, last] = [
  by(() => 1),
  by(() => -1),
  by(() => Number.NEGATIVE_INFINITY),
  by(() => Number.POSITIVE_INFINITY),
];
const pages = (amount: number): Action => by((page) => amount * page);
const ask = (request: PickerState['request']): Action => set<PickerState>({ request });

export const PICKER_KEYMAP: readonly Binding<PickerState, PickerContext>[] = [
  { keys: { j: down, down, k: up, up }, label: 'j k ↓ ↑', help: 'Move', hint: () => ['j/k', 'move'] },
  { keys: { pageDown: pages(1), ' ': pages(1), pageUp: pages(-1) }, label: 'PgDn Space PgUp', help: 'Move by a page' },
  { keys: { 'ctrl-d': pages(0.5), 'ctrl-u': pages(-0.5) }, label: 'Ctrl-d Ctrl-u', help: 'Move by half a page' },
  { keys: { g: first, home: first, G: last, end: last }, label: 'g G Home End', help: 'Go to the start, the end' },
  {
    keys: { enter: ask('open'), l: ask('open'), right: ask('open') },
    label: 'Enter l →',
    help: 'Open the file or folder',
    hint: () => ['enter', 'open'],
  },
  {
    keys: { backspace: ask('parent'), h: ask('parent'), left: ask('parent') },
    label: 'Backspace h ←',
    help: 'Go up a folder',
    hint: () => ['h', 'up'],
  },
  { keys: { w: ask('write') }, label: 'w', help: 'Write a repaired copy into aac_repair', hint: () => ['w', 'repair'] },
  { keys: { W: ask('write-all') }, label: 'W', help: 'The same for every file here', hint: () => ['W', 'repair all'] },
  ...commonBindings<PickerState, PickerContext>(),
];

/** Returns the index of the first entry in view, and that of the entry after the last. */
export function listedRange({ cursor }: PickerState, { length, rows }: PickerContext): [start: number, end: number] {
  const start = scrollTop(cursor, length, rows - MARGIN_ROWS);
  return [start, Math.min(length, start + rows - MARGIN_ROWS)];
}

/** A click chooses an entry, and a click on the chosen entry opens it. */
export function pointInPicker(before: PickerState, context: PickerContext, { action, row }: MouseEvent): PickerState {
  const state = { ...before, message: undefined };
  if (action !== 'click') return by(() => WHEEL_STEPS[action])(state, context);
  const [start, end] = listedRange(state, context);
  const cursor = start + row - TITLE_ROWS;
  if (cursor < start || cursor >= end) return before;
  return cursor === state.cursor ? { ...state, request: 'open' } : { ...state, cursor };
}

export function pressInPicker(state: PickerState, context: PickerContext, key: string): PickerState {
  return pressKey(PICKER_KEYMAP, state, context, key, context.rows);
}
