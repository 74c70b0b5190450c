// This file divides the words of a command line into options, each with its value, and operands.
import { statOf } from '../../io/files/paths.js';
import { AacscopeError } from '../../text/error.js';
import { findOption, type KnownOption, withDashes } from './known-options.js';
import { asLiteral } from './literals.js';

export interface TypedOption {
  /** This is the option's own name, or for an unknown one the name as typed. It has no dashes in front. */
  name: string;
  isKnown: boolean;
  value: string | undefined;
  /** These are the option and its value as yargs is to get them. */
  words: string[];
}

/** An operand is a word that is no option and no option's value: a command or an input. */
export type Argument = TypedOption | string;

/** Word processors and web pages turn two hyphens into a dash. */
const OPTION = /^([-–—−]+)([a-z?_][^=\s]*)(?:=(.*))?$/is;

const TRUE = /^(true|yes|1)$/i;
const FALSE = /^(false|no|0)$/i;

/** Other tools have these options, and so people type them. `rewriteOption` says what each becomes. */
const BORROWED: readonly KnownOption[] = ['i', 'input', 'format'].map((name) => ({
  name,
  takesValue: true,
  isPositional: false,
}));

export function isOperand(argument: Argument): argument is string {
  return typeof argument === 'string';
}

export function splitArguments(words: readonly string[], known: readonly KnownOption[]): Argument[] {
  const options = [...known, ...BORROWED];
  const rest = words.flatMap((word) => ungrouped(word, options));
  const found: Argument[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) found.push(takeArgument(word, rest, options));
  return found;
}

/** Reads one word, and removes the next from `rest` if that is its value. */
function takeArgument(word: string, rest: string[], options: readonly KnownOption[]): Argument {
  const [, dashes = '', typed, joined] = OPTION.exec(word) ?? [];
  // Pasted bytes may start with a minus sign, and yargs would take them for options.
  if (typed === undefined) return word.startsWith('-') ? asLiteral(word) : word;
  const option = resolve(typed, options);
  const isSureOption = option !== undefined && dashes.startsWith('-');
  if (!isSureOption && statOf(word)) return asLiteral(word);
  if (!option) return { name: typed, isKnown: false, value: joined, words: [word] };
  const { name, takesValue } = option;
  const given = joined ?? (isValueOf(option, rest[0]) ? rest.shift() : undefined);
  if (given === undefined) return { name, isKnown: true, value: undefined, words: [withDashes(name)] };
  const value = takesValue ? given : flagValue(name, given);
  const words = joined === undefined ? [withDashes(name), value] : [`${withDashes(name)}=${value}`];
  return { name, isKnown: true, value, words };
}

function isValueOf({ name, takesValue }: KnownOption, next: string | undefined): boolean {
  if (next === undefined) return false;
  if (takesValue) return !/^--?[a-z]/i.test(next);
  // CRC catalogues give these two parameters with a value. After another flag, "1" or "no" may be a file's name.
  const isCrcParameter = name === 'refin' || name === 'refout';
  return isCrcParameter ? TRUE.test(next) || FALSE.test(next) : next === 'true' || next === 'false';
}

/** yargs takes all but "true" for false, so that --dry-run=yes would write, and --refin=1 would give another CRC. */
function flagValue(name: string, text: string): string {
  if (TRUE.test(text) || FALSE.test(text)) return String(TRUE.test(text));
  throw new AacscopeError('usage', `${withDashes(name)} takes true or false, not "${text}".`);
}

function resolve(typed: string, options: readonly KnownOption[]): KnownOption | undefined {
  const option = findOption(typed === '?' ? 'help' : typed, options);
  if (option || !/^no-/i.test(typed)) return option;
  const negated = findOption(typed.slice('no-'.length), options);
  return negated && !negated.takesValue ? { ...negated, name: `no-${negated.name}` } : undefined;
}

/** Takes apart short options that share a dash or hold their value, as in `-rj2`. Any other word stays whole. */
function ungrouped(word: string, options: readonly KnownOption[]): string[] {
  const [, letters = '', digits = ''] = /^-([a-z]+)(\d*)$/.exec(word) ?? [];
  const group = [...letters].map((letter) => findOption(letter, options));
  const isGroup =
    group.length > 0 &&
    group.every((option, at) => option && (!option.takesValue || at === group.length - 1)) &&
    (!digits || group.at(-1)?.takesValue);
  return isGroup ? [...[...letters].map(withDashes), ...(digits ? [digits] : [])] : [word];
}
