// This file asks yargs which options a command has, so that a command line can be put in order before yargs parses it.
import yargs from 'yargs';
import type { Command } from '../define-command.js';

export interface KnownOption {
  name: string;
  takesValue: boolean;
  /** yargs takes a positional by its name too, as in `config --hex 1210`. No help page or message offers that. */
  isPositional: boolean;
}

const COMMON_FLAGS = ['help', 'h', 'version', 'v'];

/** Returns the options of the commands and their subcommands. An alias is an option of its own. */
export function optionsOf(commands: readonly Command[]): KnownOption[] {
  const common = COMMON_FLAGS.map((name) => ({ name, takesValue: false, isPositional: false }));
  const own = commands.flatMap((command) => [...ownOptions(command), ...optionsOf(command.subcommands)]);
  // What is a positional in one command may be a flag in another, and the flag is what people mean.
  return [...common, ...own].sort((one, other) => Number(one.isPositional) - Number(other.isPositional));
}

function ownOptions(command: Command): KnownOption[] {
  const parser = command.addOptionsTo(yargs());
  const { key, alias, boolean: flags } = parser.getOptions();
  const positionals = parser.getGroups()['Positionals:'] ?? [];
  return Object.keys(key).flatMap((main) =>
    [main, ...(alias[main] ?? [])].map((name) => ({
      name,
      takesValue: !flags.includes(main),
      isPositional: positionals.includes(main),
    })),
  );
}

/** Finds an option, or a flag's negation, whatever its letter case and however its words are joined. */
export function findOption(typed: string, options: readonly KnownOption[]): KnownOption | undefined {
  const letters = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  const option = options.find(({ name }) => letters(name) === letters(typed === '?' ? 'help' : typed));
  const negated = !option && /^no-/i.test(typed) ? findOption(typed.slice('no-'.length), options) : undefined;
  return negated?.takesValue === false ? { ...negated, name: `no-${negated.name}` } : option;
}

/** Other tools have these options, and so people type them. */
export const BORROWED_OPTIONS: readonly KnownOption[] = ['i', 'input', 'format'].map((name) => ({
  name,
  takesValue: true,
  isPositional: false,
}));

export function withDashes(name: string): string {
  return name.length === 1 ? `-${name}` : `--${name}`;
}

export interface CommandLine {
  /** These words go to yargs. */
  words: string[];
  /** This is the command as messages name it, such as "crc calc". */
  command: string;
  options: readonly KnownOption[];
}
