import { statOf } from '../../io/files/paths.js';
import { AacscopeError } from '../../text/error.js';
import { findOption, type KnownOption, withDashes } from './known-options.js';
import { asLiteral } from './literals.js';

// yargs takes an option in one spelling only. This file respells the others, word by word, and parses nothing.

/** Word processors and web pages turn two hyphens into a dash. */
const OPTION = /^([-–—−]+)([a-z?_][^=\s]*)(?:=(.*))?$/is;
const TRUE = /^(true|yes|1)$/i;
const FALSE = /^(false|no|0)$/i;

/** CRC catalogues give these two parameters with a value. After another flag, "1" or "no" may be a file's name. */
const CRC_PARAMETERS = ['refin', 'refout'];

/** Returns the words with each known option under its own name, and joined to its value by "=". */
export function respelled(typed: readonly string[], options: readonly KnownOption[]): string[] {
  const [rest, words]: [string[], string[]] = [[...typed], []];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, dashes = '', name, joined] = OPTION.exec(word) ?? [];
    const option = name === undefined ? undefined : findOption(name, options);
    const [, flags, last = ''] = (!option && /^(-[a-z]+)([a-z])$/.exec(word)) || [];
    // Pasted bytes and the names of files may start with a dash too.
    if (name === undefined || (!(option && dashes.startsWith('-')) && statOf(word)))
      words.push(/^[-–—−]/.test(word) ? asLiteral(word) : word);
    else if (option) words.push(withValue(option, joined ?? (isValueOf(option, rest[0]) ? rest.shift() : undefined)));
    // The last of several short options may be followed by its value, which is no operand.
    else if (flags && isFlagGroup(flags, options) && findOption(last, options)) rest.unshift(flags, `-${last}`);
    else words.push(word.replace(/^[–—−]+/, '--'));
  }
  return words;
}

export function isFlagGroup(word: string, options: readonly KnownOption[]): boolean {
  return [...word.slice(1)].every((letter) => findOption(letter, options)?.takesValue === false);
}

function isValueOf({ name, takesValue }: KnownOption, next: string | undefined): boolean {
  if (next === undefined) return false;
  if (takesValue) return !/^--?[a-z]/i.test(next);
  return CRC_PARAMETERS.includes(name) ? TRUE.test(next) || FALSE.test(next) : next === 'true' || next === 'false';
}

/** yargs takes all but "true" for false, so that --dry-run=yes would write, and --refin=1 would give another CRC. */
function withValue({ name, takesValue }: KnownOption, value: string | undefined): string {
  if (value === undefined) return withDashes(name);
  // The mark keeps yargs from dropping an empty value, or the quotes around one.
  if (takesValue) return `--${name}=${asLiteral(value)}`;
  if (TRUE.test(value) || FALSE.test(value)) return `--${name}=${TRUE.test(value)}`;
  throw new AacscopeError('usage', `${withDashes(name)} takes true or false, not "${value}".`);
}
