import yargs from 'yargs';
import { messageOf, systemCode } from '../io/files/errors.js';
import { failureOf } from '../jobs/jobs.js';
import { AacscopeError } from '../text/error.js';
import { arrangeCommandLine } from './arguments/command-line.js';
import { unescapeLiterals } from './arguments/literals.js';
import { joinUnquotedBytes } from './arguments/unquoted-bytes.js';
import { usageWords } from './arguments/usage-words.js';
import { wantsJson } from './arguments/wants-json.js';
import { checkCommand } from './commands/check.js';
import { configCommand } from './commands/config.js';
import { convertCommand } from './commands/convert.js';
import { crcCommand } from './commands/crc.js';
import { damageCommand } from './commands/damage.js';
import { diffCommand } from './commands/diff.js';
import { dumpCommand } from './commands/dump.js';
import { inspectCommand } from './commands/inspect.js';
import { repairCommand } from './commands/repair.js';
import { withCommands } from './define-command.js';
import { keepJsonOnOneLine, printError, textWidth } from './output.js';
import { FAILED, raiseStatus, reportFailure } from './status.js';

/** The build replaces this constant with the package's version. */
declare const AACSCOPE_VERSION: string;

const COMMANDS = [
  inspectCommand,
  checkCommand,
  dumpCommand,
  crcCommand,
  diffCommand,
  repairCommand,
  convertCommand,
  configCommand,
  damageCommand,
];

/** A help page often goes through a pager, where the terminal's width is not known. */
const HELP_WIDTH = 80;

process.stdout.on('error', (error) => {
  // The reader of a closed pipe has had all that it wanted.
  if (systemCode(error) !== 'EPIPE') {
    printError(`The output cannot be written (${error.message}).`);
    raiseStatus(FAILED);
  }
  process.exit();
});

process.stderr.on('error', () => {});

const typed = process.argv.slice(2);

try {
  const { words, command } = arrangeCommandLine(typed, COMMANDS);
  const parser = yargs(words);
  // yargs lays out a command's help each time the command runs, in case it fails. Our failures show none.
  parser.getInternalMethods().getUsageInstance().cacheHelpMessage = () => {};
  await withCommands(parser, COMMANDS)
    .option('jsonl', { type: 'boolean', hidden: true })
    .middleware([unescapeLiterals, joinUnquotedBytes, ({ jsonl }) => void (jsonl && keepJsonOnOneLine())], true)
    .scriptName('aacscope')
    .locale('en')
    .usage('Inspect AAC audio frame by frame, verify and explain its CRCs, and repair it.')
    .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .completion('completion', 'Print a script for completion in bash or zsh')
    .usageConfiguration({ 'hide-types': true })
    .strict()
    .version(AACSCOPE_VERSION)
    .alias({ help: 'h', version: 'v' })
    .epilogue('"aacscope help <command>" gives the options and examples of one command.')
    .epilogue('Exit status: 0 no damage found, 1 damage found, 2 the job could not be done.\n')
    .wrap(Math.min(textWidth(), HELP_WIDTH))
    .fail((message, error) => {
      if (error && !message) throw error;
      throw new AacscopeError('usage', usageWords(message, command));
    })
    .parseAsync();
} catch (error) {
  const failure =
    error instanceof AacscopeError
      ? error
      : new AacscopeError('internal', `Internal error: ${messageOf(error)}. Please report it.`);
  reportFailure(failureOf('', failure), wantsJson(typed));
}
