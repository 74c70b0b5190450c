// This file divides the words of a command line into options, each with its value, and operands.
import { statOf } from '../../io/paths.js';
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
const OPTION = /^(--?|[–—−]-?)([a-z?][^=]*)(?:=(.*))?$/is;
const FLAG_VALUE = /^(true|false)$/;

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
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, dashes, typed, joined] = OPTION.exec(word) ?? [];
    if (typed === undefined) {
      found.push(word);
      continue;
    }
    const option = resolve(typed, options);
    const isFile = (!option || !dashes?.startsWith('-')) && statOf(word) !== undefined;
    if (isFile) found.push(asLiteral(word));
    else if (!option) found.push({ name: typed, isKnown: false, value: joined, words: [word] });
    else {
      const [next] = rest;
      const takesNext = next !== undefined && (option.takesValue ? !/^--?[a-z]/i.test(next) : FLAG_VALUE.test(next));
      const value = joined ?? (takesNext ? rest.shift() : undefined);
      const spelt = withDashes(option.name);
      const own = value === undefined ? [spelt] : joined === undefined ? [spelt, value] : [`${spelt}=${value}`];
      found.push({ name: option.name, isKnown: true, value, words: own });
    }
  }
  return found;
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
