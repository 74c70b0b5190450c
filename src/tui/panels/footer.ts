import type { Binding } from '../../inspector/keys/binding.js';
import { lastWordOf } from '../../inspector/keys/completion.js';
import type { Prompt } from '../../inspector/state.js';
import { type Row, span } from '../../present/rows.js';

// These functions fit the footer to its width.

/** A row of completions keeps this much room for the count of the others. */
const COUNT_COLUMNS = 4;

/** Returns the row of completions that holds the chosen one, and the number of those after it. */
export function completionsInView(
  { text, completions = [] }: Prompt,
  width: number,
): { names: string[]; chosen: string; more: number } {
  const chosen = lastWordOf(text);
  let names: string[] = [];
  for (const [at, name] of completions.entries()) {
    if ([...names, name, ''].join('  ').length + COUNT_COLUMNS > width) {
      if (completions.indexOf(chosen) < at) return { names, chosen, more: completions.length - at };
      names = [];
    }
    names.push(name);
  }
  return { names, chosen, more: 0 };
}

/** Returns the footer's key hints. Help and quit always show, after as many of the others as fit. */
export function hintRow<State, Context>(
  bindings: readonly Binding<State, Context>[],
  state: State,
  width: number,
  context?: Context,
): Row {
  const hints = bindings.flatMap((binding) => {
    const hint = binding.hint?.(state, context);
    return hint ? [hint] : [];
  });
  while (hints.length > 2 && hints.flat().join('').length + 3 * hints.length > width) hints.splice(-3, 1);
  return hints.flatMap(([key, word]) => [span(` ${key}`, 'bold'), span(` ${word} `, 'dim')]);
}
