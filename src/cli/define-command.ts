import type { ArgumentsCamelCase, Argv } from 'yargs';
import type { Shell } from './shell.js';

interface Definition<Given> {
  /** The name and the positionals, in yargs' notation. A second entry of `$0` makes it the default command. */
  command: string | [string, '$0'];
  describe: string;
  builder(yargs: Argv): Argv<Given>;
  handler(given: ArgumentsCamelCase<Given>, shell: Shell): void | Promise<void>;
}

export interface Command {
  name: string;
  /** The default command runs when none is named. */
  isDefault: boolean;
  subcommands: readonly Command[];
  addTo(yargs: Argv, shell: Shell): Argv;
  addOptionsTo(yargs: Argv): Argv;
}

/** Lets the handler's arguments take their types from the builder. */
export function defineCommand<Given>(definition: Definition<Given>, subcommands: readonly Command[] = []): Command {
  const [usage = '', alias] = [definition.command].flat();
  return {
    name: usage.replace(/ .*/, ''),
    isDefault: alias !== undefined,
    subcommands,
    addTo: (yargs, shell) =>
      yargs.command({
        ...definition,
        builder: (inner: Argv) => definition.builder(withCommands(inner, subcommands, shell)),
        handler: (given: ArgumentsCamelCase<Given>) => definition.handler(given, shell),
      }),
    addOptionsTo: (yargs) => definition.builder(yargs) as Argv,
  };
}

export function withCommands(yargs: Argv, commands: readonly Command[], shell: Shell): Argv {
  for (const command of commands) command.addTo(yargs, shell);
  return yargs;
}

/**
 * Formats the examples of a help page, each on its own line under its purpose. yargs' own layout would break a long one
 * in two.
 */
export function examples(byPurpose: Readonly<Record<string, string>>): string {
  const lines = Object.entries(byPurpose).map(([purpose, words]) => `  # ${purpose}\n  aacscope ${words}`);
  return `Examples:\n${lines.join('\n')}`;
}
