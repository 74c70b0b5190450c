import type { CommandModule } from 'yargs';

/** Lets the handler's arguments take their types from the builder. */
export function defineCommand<Given>(command: CommandModule<object, Given>): CommandModule<object, Given> {
  return command;
}
