// One table drives the keys, the help and the footer, so that they cannot disagree.
import { type Row, span, table } from '../../present/rows.js';

export interface Binding<State, World> {
  /** Each key by its name, with what it does. */
  keys: Readonly<Record<string, (state: State, world: World) => State>>;
  /** The keys as the help writes them. */
  label: string;
  help: string;
  /** Key and word for the footer, in the states where the footer should offer it. */
  hint?: (state: State) => readonly [key: string, word: string] | false;
}

export function actionFor<State, World>(
  bindings: readonly Binding<State, World>[],
  key: string,
): ((state: State, world: World) => State) | undefined {
  return bindings.find(({ keys }) => Object.hasOwn(keys, key))?.keys[key];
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
