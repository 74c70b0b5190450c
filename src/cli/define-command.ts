import type { CommandModule } from 'yargs';

/** Lets the handler's arguments take their types from the builder. */
export function defineCommand<Given>(command: CommandModule<object, Given>): CommandModule<object, Given> {
  return command;
}

/** Each command on a line of its own, under its purpose. yargs would break a long one in two. */
export function examples(byPurpose: Readonly<Record<string, string>>): string {
  const lines = Object.entries(byPurpose).map(([purpose, words]) => `  # ${purpose}\n  aacscope ${words}`);
  return `Examples:\n${lines.join('\n')}`;
}
