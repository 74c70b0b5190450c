import yargs from 'yargs';
import type { Io } from '../io/stdio.js';
import { failureOf } from '../jobs/jobs.js';
import { AacscopeError } from '../text/error.js';
import { arrangeCommandLine } from './arguments/command-line.js';
import type { CommandLine } from './arguments/known-options.js';
import { unescapeLiterals } from './arguments/literals.js';
import { usageWords } from './arguments/suggestions.js';
import { joinUnquotedBytes } from './arguments/unquoted-bytes.js';
import { wantsJson } from './arguments/wants-json.js';
import { checkCommand } from './commands/check.js';
import { configCommand } from './commands/config.js';
import { convertCommand } from './commands/convert.js';
import { crcCommand } from './commands/crc.js';
import { damageCommand } from './commands/damage.js';
import { decodeCommand } from './commands/decode.js';
import { diffCommand } from './commands/diff.js';
import { dumpCommand } from './commands/dump.js';
import { encodeCommand } from './commands/encode.js';
import { inspectCommand } from './commands/inspect.js';
import { repairCommand } from './commands/repair.js';
import { webCommand } from './commands/web.js';
import { withCommands } from './define-command.js';
import { frameListHint } from './options.js';
import { Shell } from './shell.js';

const COMMANDS = [
  inspectCommand,
  webCommand,
  checkCommand,
  dumpCommand,
  crcCommand,
  diffCommand,
  repairCommand,
  convertCommand,
  decodeCommand,
  encodeCommand,
  configCommand,
  damageCommand,
];

/** A help page often goes through a pager, where the terminal's width is not known. */
const HELP_WIDTH = 80;

/** Runs one command line, and returns its exit status. */
export async function main(typed: readonly string[], io: Io): Promise<number> {
  const shell = new Shell(io);
  try {
    await parse(arrangeCommandLine(typed, COMMANDS), shell);
  } catch (error) {
    shell.reportFailure(failureOf('', error), wantsJson(typed));
  }
  return shell.status;
}

async function parse(line: CommandLine, shell: Shell): Promise<void> {
  const parser = yargs();
  // yargs lays out a command's help each time the command runs, in case it fails. Our failures show none.
  parser.getInternalMethods().getUsageInstance().cacheHelpMessage = () => {};
  const noteForms = ({ jsonl, frames }: Record<string, unknown>): void => {
    shell.isJsonOnOneLine = jsonl === true;
    const hint = frameListHint(String(frames));
    if (hint) shell.printError(hint);
  };
  await withCommands(parser, COMMANDS, shell)
    .option('jsonl', { type: 'boolean', hidden: true })
    .middleware([unescapeLiterals, joinUnquotedBytes, noteForms], true)
    .scriptName('aacscope')
    .locale('en')
    .usage('Inspect AAC audio frame by frame, verify and explain its CRCs, and repair it.')
    .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .command('completion', 'Print a script for completion in bash or zsh', {}, () => void parser.showCompletionScript())
    .usageConfiguration({ 'hide-types': true })
    .strict()
    .version(shell.io.version)
    .alias({ help: 'h', version: 'v' })
    .epilogue('"aacscope help <command>" gives the options and examples of one command.')
    .epilogue('Exit status: 0 no damage found, 1 damage found, 2 the job could not be done.\n')
    .wrap(Math.min(shell.textWidth, HELP_WIDTH))
    .fail((message, error) => {
      if (error && !message) throw error;
      throw new AacscopeError('usage', usageWords(message, line, COMMANDS));
    })
    .parseAsync(line.words, {}, (_error, _given, output) => {
      if (output) shell.io.stdout.write(`${output}\n`);
    });
}
