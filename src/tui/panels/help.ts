import { type Binding, KEY_GROUPS } from '../../inspector/keys/binding.js';
import { type Row, span } from '../../present/rows.js';
import { fit } from '../fit.js';
import type { Size } from '../layout.js';

// This file lays out the help: in full where the terminal is tall, and else in brief words and two columns.

type HelpEntry = Pick<Binding<never, never>, 'label' | 'help' | 'group' | 'brief'>;

/** The title and the last line take a row each. */
export const HELP_FIXED_ROWS = 2;
const BRIEF_COLUMNS = 39;
/** These groups stand in the left of two columns. */
const LEFT_GROUPS = 2;

/** Returns the rows of the help. If they are more than the terminal has room for, they scroll. */
export function helpRows(bindings: readonly HelpEntry[], { columns, rows }: Size): Row[] {
  const full = sectionsOf(bindings, ({ label, help }) => [label, help]).flat();
  if (full.length <= rows - HELP_FIXED_ROWS) return full;
  const brief = sectionsOf(bindings, ({ label, help, brief }) => brief ?? [label, help]);
  if (columns <= 2 * BRIEF_COLUMNS) return brief.flat();
  const [left = [], right = []] = [brief.slice(0, LEFT_GROUPS).flat(), brief.slice(LEFT_GROUPS).flat()];
  return Array.from({ length: Math.max(left.length, right.length) }, (_, at) => [
    ...fit(left[at] ?? [], BRIEF_COLUMNS),
    ...(right[at] ?? []),
  ]);
}

/** A keymap without groups has no headings. */
function sectionsOf(
  bindings: readonly HelpEntry[],
  wordsOf: (binding: HelpEntry) => readonly [string, string],
): Row[][] {
  const width = Math.max(...bindings.map((binding) => wordsOf(binding)[0].length));
  const rowOf = (binding: HelpEntry): Row => {
    const [label, words] = wordsOf(binding);
    return [span(label.padEnd(width + 2), 'bold', 'cyan'), span(words)];
  };
  if (!bindings[0]?.group) return [bindings.map(rowOf)];
  return KEY_GROUPS.map((name) => [
    [span(name, 'bold', 'underline')],
    ...bindings.filter(({ group }) => group === name).map(rowOf),
  ]);
}
