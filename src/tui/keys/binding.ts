// One table drives the keys, the help and the footer, so that they cannot disagree.

import { type Row, span, table } from '../../present/rows.js';
import { clamp } from '../fit.js';
import type { CommonState, Request } from '../state.js';

export interface Binding<State, World> {
  /** Each key by its name, with what it does. */
  keys: Readonly<Record<string, (state: State, world: World) => State>>;
  /** The keys as the help writes them. */
  label: string;
  help: string;
  /** Key and word for the footer, in the states where the footer should offer it. */
  hint?: (state: State) => readonly [key: string, word: string] | false;
}

export function set<State>(change: Partial<State>): (state: State) => State {
  return (state) => ({ ...state, ...change });
}

/** The keys that end every table. */
export function commonBindings<State extends CommonState, World>(): Binding<State, World>[] {
  const ask =
    (request: Request) =>
    (state: State): State => ({ ...state, request });
  return [
    { keys: { 'ctrl-z': ask('suspend') }, label: 'Ctrl-z', help: 'Suspend' },
    {
      keys: { '?': (state) => ({ ...state, help: 0 }) },
      label: '?',
      help: 'Show this help',
      hint: () => ['?', 'help'],
    },
    { keys: { q: ask('quit'), 'ctrl-c': ask('quit') }, label: 'q Ctrl-c', help: 'Quit', hint: () => ['q', 'quit'] },
  ];
}

const HELP_STEPS: Readonly<Record<string, number>> = {
  j: 1,
  down: 1,
  k: -1,
  up: -1,
  pageDown: 99,
  ' ': 99,
  pageUp: -99,
};

/** `rows` is the terminal's height. Keys that do not scroll the help close it. */
export function pressKey<State extends CommonState, World>(
  bindings: readonly Binding<State, World>[],
  before: State,
  world: World,
  key: string,
  rows: number,
): State {
  const state = { ...before, message: undefined };
  if (state.help === undefined || ['q', 'ctrl-c', 'ctrl-z'].includes(key)) {
    return bindings.find(({ keys }) => Object.hasOwn(keys, key))?.keys[key]?.(state, world) ?? state;
  }
  const steps = HELP_STEPS[key];
  return { ...state, help: steps && clamp(state.help + steps, 0, bindings.length + 2 - rows) };
}

export function helpRows<State, World>(bindings: readonly Binding<State, World>[]): Row[] {
  return table(
    bindings.map(({ label, help }) => [span(label, 'bold', 'cyan'), span(help)]),
    1,
  );
}

/** The last two hints, help and quit, always show; of the others, as many as fit. */
export function hintRow<State, World>(bindings: readonly Binding<State, World>[], state: State, width: number): Row {
  const hints = bindings.flatMap((binding) => {
    const hint = binding.hint?.(state);
    return hint ? [hint] : [];
  });
  while (hints.length > 2 && hints.flat().join('').length + 3 * hints.length > width) hints.splice(-3, 1);
  return hints.flatMap(([key, word]) => [span(` ${key}`, 'bold'), span(` ${word} `, 'dim')]);
}
