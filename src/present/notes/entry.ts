import { count } from '../../text/words.js';

/** An effect says what a value does. It is a text for each value, or a function of the value. */
type Effect = readonly string[] | ((value: number) => string);

/**
 * An entry says what a field is for, and has an effect unless the parser gives the value a meaning. The two together must
 * fit two rows of the inspector at 80 columns.
 */
export type NoteEntry = string | readonly [purpose: string, effect: Effect];

/** A key is a name in the tree, or `group/name` where the standard uses one name for several things. */
export type NoteTable = Readonly<Record<string, NoteEntry>>;

/** Returns the entry of a flag that announces something. */
export function announces(what: string): NoteEntry {
  return [`Announces ${what}.`, ['left out', 'present']];
}

/** Returns the effect of a count that is stored less `offset`. */
export function counts(noun: string, offset = 0): Effect {
  return (value) => count(value + offset, noun);
}

export const ON_OR_OFF: Effect = ['off', 'on'];
