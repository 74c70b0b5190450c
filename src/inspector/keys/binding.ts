// One table drives the keys, the help and the footer, so that they cannot disagree.

import { clamp } from '../../text/numbers.js';
import type { CommonState, Request } from '../state.js';

export const KEY_GROUPS = ['Move', 'Find', 'View', 'Act'] as const;

export interface Binding<State, Context> {
  /** This map gives the action for each key name. */
  keys: Readonly<Record<string, (state: State, context: Context) => State>>;
  /** The label spells the keys for the help screen. */
  label: string;
  help: string;
  /** The help lists the binding under this heading, and in these fewer keys and words where room is short. */
  group?: (typeof KEY_GROUPS)[number];
  brief?: readonly [label: string, help: string];
  /** Returns the key and word that the footer shows, or false in a state where it should not offer them. */
  hint?: (state: State, context?: Context) => readonly [key: string, word: string] | false;
}

export function set<State>(change: Partial<State>): (state: State) => State {
  return (state) => ({ ...state, ...change });
}

/** Returns the bindings for the mouse, suspend, help and quit, with which every keymap ends. */
export function commonBindings<State extends CommonState, Context>(): Binding<State, Context>[] {
  const ask =
    (request: Request) =>
    (state: State): State => ({ ...state, request });
  return [
    {
      keys: { m: ask('mouse') },
      label: 'm',
      help: 'Turn the mouse off, to select text, or on again',
      group: 'View',
      brief: ['m', 'Mouse off, on'],
    },
    { keys: { 'ctrl-z': ask('suspend') }, label: 'Ctrl-z', help: 'Suspend', group: 'Act' },
    {
      keys: { '?': (state) => ({ ...state, help: 0 }) },
      label: '?',
      help: 'Show this help',
      group: 'View',
      hint: () => ['?', 'help'],
    },
    {
      keys: { q: ask('quit'), 'ctrl-c': ask('quit') },
      label: 'q Ctrl-c',
      help: 'Quit',
      group: 'Act',
      hint: () => ['q', 'quit'],
    },
  ];
}

/** A page of help is longer than any keymap, so paging goes straight to either end. */
const HELP_PAGE = 99;

const HELP_STEPS: Readonly<Record<string, number>> = {
  j: 1,
  down: 1,
  k: -1,
  up: -1,
  pageDown: HELP_PAGE,
  ' ': HELP_PAGE,
  pageUp: -HELP_PAGE,
};

/**
 * Returns the state after a key. While the help is open, a key that does not scroll it closes it. `rows` is the
 * terminal's height.
 */
export function pressKey<State extends CommonState, Context>(
  bindings: readonly Binding<State, Context>[],
  before: State,
  context: Context,
  key: string,
  rows: number,
): State {
  const state = { ...before, message: undefined };
  if (state.help === undefined || ['q', 'ctrl-c', 'ctrl-z'].includes(key)) {
    return bindings.find(({ keys }) => Object.hasOwn(keys, key))?.keys[key]?.(state, context) ?? state;
  }
  const steps = HELP_STEPS[key];
  return {
    ...state,
    help:
      steps && clamp(state.help + steps, 0, bindings.length + (bindings[0]?.group ? KEY_GROUPS.length : 0) + 2 - rows),
  };
}
