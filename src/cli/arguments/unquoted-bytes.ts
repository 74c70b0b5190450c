import { statOf } from '../../io/files/paths.js';
import { isPastedArgument } from '../../io/input/argument.js';

// The shell splits hex that is pasted without quotes into many words, which are one input all the same.

const HEX_WORD = /^(?:0x)?[\da-f]+,?$/i;

/** Joins the words of unquoted hex. Those that a command with one input has no place for are left over in `_`. */
export function joinUnquotedBytes(given: { _: (string | number)[]; input?: unknown }): void {
  if (given.input === undefined) return;
  const isHex = (word: unknown): boolean => HEX_WORD.test(String(word));
  const words = [given.input, given._.filter(isHex)].flat().map(String);
  if (words.length < 2 || !words.every(isHex) || statOf(words[0] ?? '')) return;
  const text = words.join(' ');
  if (!isPastedArgument(text)) return;
  given.input = Array.isArray(given.input) ? [text] : text;
  given._ = given._.filter((word) => !isHex(word));
}
