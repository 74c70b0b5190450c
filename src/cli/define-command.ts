import type { CommandModule } from 'yargs';

/** Lets the handler's arguments take their types from the builder. */
export function defineCommand<Given>(command: CommandModule<object, Given>): CommandModule<object, Given> {
  return command;
}

/**
 * Formats the examples of a help page, each on its own line under its purpose. yargs' own layout would break a long one
 * in two.
 */
export function examples(byPurpose: Readonly<Record<string, string>>): string {
  const lines = Object.entries(byPurpose).map(([purpose, words]) => `  # ${purpose}\n  aacscope ${words}`);
  return `Examples:\n${lines.join('\n')}`;
}
