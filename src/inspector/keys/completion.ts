// Tab completes the name of a field at the end of a prompt's text.
import { FIELD_NAMES } from '../../records/query/fields.js';
import type { Prompt } from '../state.js';

const LAST_WORD = /[\w.]*$/;
/** A field can stand at the start, after a bracket, or after a word or sign that joins or negates. */
const FIELD_PLACE = /(^|[(&|!]|\b(and|or|not)\s)\s*$/i;

/**
 * Completes the name as far as it is certain, and offers the names that fit. Further presses step through those, in
 * the given direction.
 */
export function complete({ kind, text, completions }: Prompt, direction: 1 | -1): Prompt {
  const stem = text.replace(LAST_WORD, '');
  const word = text.slice(stem.length);
  if (completions) {
    const at = completions.indexOf(word);
    const next = at < 0 ? Math.min(0, direction) : (at + direction) % completions.length;
    return { kind, text: stem + completions.at(next), completions };
  }
  if (!FIELD_PLACE.test(stem)) return { kind, text };
  const names = namesFor(word.toLowerCase());
  if (names.length === 0) return { kind, text, error: `No field has "${word}" in its name.` };
  if (names.length === 1) return { kind, text: stem + names[0] };
  const shared = names.reduce(sharedStart);
  return { kind, text: shared.toLowerCase().includes(word.toLowerCase()) ? stem + shared : text, completions: names };
}

/** Returns the names that start with the word or, if there are none, those that contain it. */
function namesFor(word: string): string[] {
  const containing = FIELD_NAMES.filter((name) => name.toLowerCase().includes(word)).sort(byLetters);
  const starting = containing.filter((name) => name.toLowerCase().startsWith(word));
  return starting.length ? starting : containing;
}

function byLetters(first: string, second: string): number {
  return first.toLowerCase() < second.toLowerCase() ? -1 : 1;
}

function sharedStart(first: string, second: string): string {
  const end = [...first].findIndex((letter, at) => letter !== second[at]);
  return end < 0 ? first : first.slice(0, end);
}

export function lastWordOf(text: string): string {
  return text.match(LAST_WORD)?.[0] ?? '';
}
