// This file turns a command line, as people type it, into the one form that yargs parses without surprises. yargs knows
// a command's options only once it has found the command, and it takes the word after an unknown option for its value.
import { AacscopeError } from '../../text/error.js';
import type { Command } from '../define-command.js';
import { findCommand } from './find-command.js';
import { findOption, type KnownOption, optionsOf } from './known-options.js';
import { asLiteral, escapeLiterals } from './literals.js';
import { isOperand, splitArguments, type TypedOption } from './split.js';
import { unknownOptionWords } from './suggestions.js';

export interface CommandLine {
  /** These words go to yargs. */
  words: string[];
  /** This is the command as messages name it, such as "crc calc". */
  command: string;
}

/** Each of these values of `--format` stands for the options of a command that has no such option of its own. */
const PRINT_FORMATS: ReadonlyMap<string, readonly string[]> = new Map([
  ['text', []],
  ['json', ['--json']],
  ['jsonl', ['--json', '--jsonl']],
  ['ndjson', ['--json', '--jsonl']],
]);

export function arrangeCommandLine(typed: readonly string[], commands: readonly Command[]): CommandLine {
  const escaped = escapeLiterals(typed);
  // A line that the shell asks to have completed is unfinished, and so is no mistake yet.
  if (typed.includes('--get-yargs-completions')) return { words: escaped, command: '' };
  const { path, command, rest } = findCommand(escaped, commands);
  const name = path.join(' ') || (command?.name ?? '');
  const options = optionsOf(command ? [command] : []);
  const given = splitArguments(rest, options);
  const has = (...names: string[]): boolean => given.some((each) => !isOperand(each) && names.includes(each.name));
  if (has('help', 'h')) return { words: [...(command ? path : []), '--help'], command: name };
  // People type -v for "verbose". The version and exit status 0 in place of a verdict would pass for "intact".
  if (has('v') && (given.some(isOperand) || has('i', 'input')))
    throw new AacscopeError('usage', '-v prints the version, and takes no input. For more detail, use --all.');
  const words = given.flatMap((argument) => {
    if (isOperand(argument)) return argument;
    const rewritten = argument.isKnown ? rewriteOption(argument, name, options) : undefined;
    if (rewritten) return rewritten;
    const hint = `"aacscope ${name} --help" lists its options.`;
    throw new AacscopeError('usage', `${unknownOptionWords(argument, name, options, commands)} ${hint}`);
  });
  return { words: [...path, ...words], command: name };
}

/** Returns the words that do what the option asks for, or undefined if the command can do no such thing. */
function rewriteOption(
  { name, value, words }: TypedOption,
  command: string,
  options: readonly KnownOption[],
): readonly string[] | undefined {
  const has = (wanted: string): boolean => findOption(wanted, options) !== undefined;
  const isInput = name === 'i' || name === 'input';
  if (!isInput && (name !== 'format' || has('format'))) return words;
  if (value === undefined) throw new AacscopeError('usage', `${words[0]} needs a value after it.`);
  if (isInput && has('file')) return ['--file', value];
  // A command that reads no stream has no track to choose, and its operands are bytes and not names.
  if (isInput) return has('track') ? [asLiteral(value)] : undefined;
  const printing = PRINT_FORMATS.get(value.toLowerCase());
  if (printing) return printing;
  if (has('to')) return ['--to', value];
  throw new AacscopeError(
    'usage',
    `${command} prints text, json or jsonl, not "${value}". "aacscope dump --format csv" gives a table of the frames.`,
  );
}
