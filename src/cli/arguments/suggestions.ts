import { nearest } from '../../text/nearest.js';
import { list, sentence } from '../../text/words.js';
import type { Command } from '../define-command.js';
import { type CommandLine, findOption, type KnownOption, optionsOf, withDashes } from './known-options.js';
import { isOperand } from './literals.js';
import { isFlagGroup } from './respelling.js';

// These messages answer a command line that yargs refuses, with what was probably meant.

/** Other tools use these words for what is done here under another name. */
const COMMAND_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['info', 'check'],
  ['probe', 'check'],
  ['validate', 'check'],
  ['fix', 'repair'],
  ['compare', 'diff'],
  ['view', 'inspect'],
  ['remux', 'convert'],
]);

const OPTION_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['y', 'force'],
  ['overwrite', 'force'],
  ['n', 'dry-run'],
  ['out', 'output'],
  ['output-dir', 'out-dir'],
  ['verbose', 'all'],
]);

/** People type these formats as flags, and each is a value of the option beside it. */
const FORMAT_OPTIONS: ReadonlyMap<string, string> = new Map([
  ['csv', 'format'],
  ['ndjson', 'format'],
  ['text', 'format'],
  ['adts', 'to'],
  ['loas', 'to'],
  ['m4a', 'to'],
]);

const WRITING_COMMANDS = ['dump', 'convert', 'damage'];

/** Returns the words of the command that `typed` may stand for, which can be a subcommand such as "crc calc". */
export function nearestCommand(
  typed: string,
  commands: readonly Command[],
  others: readonly string[],
): string | undefined {
  const names = [...commands.map(({ name }) => name), ...others];
  const inner = new Map(commands.flatMap(({ name, subcommands }) => subcommands.map((sub) => [sub.name, name])));
  const synonym = COMMAND_SYNONYMS.get(typed.toLowerCase());
  const name = synonym && names.includes(synonym) ? synonym : nearest(typed, [...names, ...inner.keys()]);
  return name && inner.has(name) ? `${inner.get(name)} ${name}` : name;
}

/** Rewords a failure of yargs. `all` holds every command of the program, since an option may well be another's. */
export function usageWords(message: string, { words, command, options }: CommandLine, all: readonly Command[]): string {
  const unknown = words.find((word) => word !== '--jsonl' && isUnknownOption(word, options));
  if (unknown)
    return `${unknownOptionWords(unknown, command, options, all)} "aacscope ${command} --help" lists its options.`;
  return `${causeWords(message.replace(/\s+/g, ' '), command)} "aacscope ${command} --help" has the options and examples.`;
}

function causeWords(message: string, command: string): string {
  const [lead, detail = ''] = message.split(/: (.*)/);
  const inputs = (one: string): string => (command === 'diff' ? 'two inputs' : one);
  if (message === 'Missing required argument: output')
    return 'Name the file to write with -o, or -o - for standard output.';
  if (lead === 'Not enough non-option arguments')
    return `Name ${inputs('an input')}: a file, an address, or - for standard input.`;
  if (lead === 'Not enough arguments following') return `${withDashes(detail)} needs a value after it.`;
  if (!lead?.startsWith('Unknown argument')) return sentence(message);
  const advice = WRITING_COMMANDS.includes(command)
    ? 'The name of an output goes after -o.'
    : 'Only check and repair take more.';
  return `${command} takes ${inputs('one input')}, and has no place for ${detail}. ${advice}`;
}

const nameIn = (word: string): string => word.replace(/^-+|=.*/gs, '');

/** yargs takes short options apart that share a dash, as in `-rj2`. */
export function isUnknownOption(word: string, options: readonly KnownOption[]): boolean {
  const isGroup = /^-[a-z]+\d+$/.test(word) && isFlagGroup(word.replace(/.\d+$/, ''), options);
  return !isOperand(word) && !findOption(isGroup ? word.replace(/.*([a-z])\d+/, '$1') : nameIn(word), options);
}

function unknownOptionWords(
  word: string,
  command: string,
  options: readonly KnownOption[],
  all: readonly Command[],
): string {
  const name = nameIn(word);
  const lead = `${command} has no option ${word.replace(/=.*/s, '')}.`;
  const offered = options.filter(({ isPositional }) => !isPositional).map((option) => option.name);
  const formatOption = FORMAT_OPTIONS.get(name);
  if (formatOption && offered.includes(formatOption)) return `${lead} Did you mean --${formatOption} ${name}?`;
  const owners = ownersOf(name, all);
  if (owners.length > 0) return `${lead} It belongs to ${list(owners, 'and')}.`;
  if (all.some((each) => each.name === name)) return `${lead} "${name}" is a command, and has no dashes.`;
  const meant = nearestOptions(name.toLowerCase(), [...new Set(offered)]);
  return meant.length > 0 ? `${lead} Did you mean ${list(meant.map(withDashes), 'or')}?` : lead;
}

function nearestOptions(typed: string, names: readonly string[]): string[] {
  const synonym = OPTION_SYNONYMS.get(typed);
  if (synonym && names.includes(synonym)) return [synonym];
  const longNames = names.filter((name) => name.length > 1);
  const completions = longNames.filter((name) => name.startsWith(typed));
  return completions.length > 0 ? completions : [nearest(typed, longNames) ?? []].flat();
}

function ownersOf(option: string, commands: readonly Command[]): string[] {
  return commands.flatMap((command) => {
    if (command.subcommands.length > 0)
      return ownersOf(option, command.subcommands).map((name) => `${command.name} ${name}`);
    return findOption(option, optionsOf([command]))?.isPositional === false ? [command.name] : [];
  });
}
