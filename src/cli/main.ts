import yargs from 'yargs';
import { messageOf, systemCode } from '../io/errors.js';
import { statOf } from '../io/paths.js';
import { AacscopeError } from '../text/error.js';
import { list } from '../text/words.js';
import { checkCommand } from './commands/check.js';
import { configCommand } from './commands/config.js';
import { convertCommand } from './commands/convert.js';
import { crcCommand } from './commands/crc.js';
import { damageCommand } from './commands/damage.js';
import { diffCommand } from './commands/diff.js';
import { dumpCommand } from './commands/dump.js';
import { inspectCommand } from './commands/inspect.js';
import { repairCommand } from './commands/repair.js';
import { escapeLiterals, unescapeLiterals } from './literal-arguments.js';
import { printError, textWidth } from './output.js';
import { FAILED, raiseStatus } from './status.js';
import { joinUnquotedBytes } from './unquoted-bytes.js';

/** The build replaces this constant with the package's version. */
declare const AACSCOPE_VERSION: string;

const COMMANDS = ['inspect', 'check', 'dump', 'crc', 'diff', 'repair', 'convert', 'config', 'damage', 'completion'];

process.stdout.on('error', (error) => {
  // The reader of a closed pipe has had all that it wanted.
  if (systemCode(error) !== 'EPIPE') {
    printError(`The output cannot be written (${error.message}).`);
    raiseStatus(FAILED);
  }
  process.exit();
});

process.stderr.on('error', () => {});

/** Rewords those of yargs' own messages that would mislead. */
function usageWords(message: string): string {
  const [first = ''] = process.argv.slice(2);
  if (message.startsWith('Not enough non-option')) return 'Name an input: a file, an address, or - for standard input.';
  const isTypo =
    message.startsWith('Unknown argument') && /^[a-z]+$/.test(first) && !statOf(first) && !COMMANDS.includes(first);
  if (isTypo) return `"${first}" is no command and no file. The commands are ${list(COMMANDS, 'and')}.`;
  return message.replace(/\s+/g, ' ').replace(/[.?]?$/, (end) => end || '.');
}

try {
  const parser = yargs(escapeLiterals(process.argv.slice(2)));
  // yargs lays out a command's help each time the command runs, in case it fails. Our failures show none.
  parser.getInternalMethods().getUsageInstance().cacheHelpMessage = () => {};
  await parser
    .middleware([unescapeLiterals, joinUnquotedBytes], true)
    .scriptName('aacscope')
    .locale('en')
    .usage('Inspect AAC audio frame by frame, verify and explain its CRCs, and repair it.')
    .command(inspectCommand)
    .command(checkCommand)
    .command(dumpCommand)
    .command(crcCommand)
    .command(diffCommand)
    .command(repairCommand)
    .command(convertCommand)
    .command(configCommand)
    .command(damageCommand)
    .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .completion('completion', 'Print a script for completion in bash or zsh')
    .usageConfiguration({ 'hide-types': true })
    .strict()
    .version(AACSCOPE_VERSION)
    .alias('help', 'h')
    .epilogue('Exit status: 0 no damage found, 1 damage found, 2 the job could not be done.\n')
    .wrap(textWidth())
    .fail((message, error) => {
      if (error && !message) throw error;

      throw new AacscopeError('usage', `${usageWords(message)} Add --help for the options and examples.`);
    })
    .parseAsync();
} catch (error) {
  printError(error instanceof AacscopeError ? error.message : `Internal error: ${messageOf(error)}. Please report it.`);
  raiseStatus(FAILED);
}
