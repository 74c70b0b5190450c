import { AacscopeError } from '../../text/error.js';
import type { Command } from '../define-command.js';
import { findCommand } from './find-command.js';
import { BORROWED_OPTIONS, type CommandLine, findOption, optionsOf, withDashes } from './known-options.js';
import { bare, escapeLiterals, isOperand } from './literals.js';
import { respelled } from './respelling.js';

// yargs parses the command line. This file first puts the command in front, and respells what yargs cannot take.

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
  if (typed.includes('--get-yargs-completions')) return { words: escaped, command: '', options: [] };
  const { path, command, rest } = findCommand(escaped, commands);
  const options = optionsOf(command ? [command] : []);
  const line = { command: path.join(' ') || (command?.name ?? ''), options };
  const words = respelled(rest, [...options, ...BORROWED_OPTIONS]);
  if (words.includes('--help') || words.includes('-h')) return { ...line, words: [...(command ? path : []), '--help'] };
  const own = words.flatMap((word) => withoutBorrowed(word, line));
  // People type -v for "verbose". The version and exit status 0 in place of a verdict would pass for "intact".
  if (own.includes('-v') && own.some(isOperand))
    throw new AacscopeError('usage', '-v prints the version, and takes no input. For more detail, use --all.');
  return { ...line, words: [...path, ...own] };
}

/** Returns the words that do what another tool's option asks for. */
function withoutBorrowed(word: string, { command, options }: Omit<CommandLine, 'words'>): readonly string[] {
  const has = (wanted: string): boolean => findOption(wanted, options) !== undefined;
  const [, name, value] = /^--?(i|input|format)(?:=(.*))?$/s.exec(word) ?? [];
  if (!name || (name === 'format' && has(name))) return [word];
  if (value === undefined) throw new AacscopeError('usage', `${word} needs a value after it.`);
  // A command that reads no stream has no track to choose, and its operands are bytes and not names.
  if (name !== 'format') return [has('file') ? `--file=${value}` : has('track') ? value : withDashes(name)];
  const printing = PRINT_FORMATS.get(bare(value).toLowerCase());
  if (printing) return printing;
  if (has('to')) return [`--to=${value}`];
  throw new AacscopeError(
    'usage',
    `${command} prints text, json or jsonl, not "${bare(value)}". "aacscope dump --format csv" gives a table of the frames.`,
  );
}
