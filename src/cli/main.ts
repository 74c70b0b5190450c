import yargs from 'yargs';
import { messageOf, systemCode } from '../io/errors.js';
import { AacscopeError } from '../text/error.js';
import { checkCommand } from './commands/check.js';
import { configCommand } from './commands/config.js';
import { convertCommand } from './commands/convert.js';
import { crcCommand } from './commands/crc.js';
import { damageCommand } from './commands/damage.js';
import { dumpCommand } from './commands/dump.js';
import { inspectCommand } from './commands/inspect.js';
import { repairCommand } from './commands/repair.js';
import { disguise, restore } from './literal-arguments.js';
import { complain, textWidth } from './output.js';
import { FAILED, raiseStatus } from './status.js';

/** Given by the build. */
declare const AACSCOPE_VERSION: string;

process.stdout.on('error', (error) => {
  // The reader of a closed pipe has had all that it wanted.
  if (systemCode(error) !== 'EPIPE') {
    complain(`The output cannot be written (${error.message}).`);
    raiseStatus(FAILED);
  }
  process.exit();
});

try {
  await yargs(disguise(process.argv.slice(2)))
    .middleware(restore, true)
    .scriptName('aacscope')
    .locale('en')
    .usage('Inspect AAC audio frame by frame, verify and explain its CRCs, and repair it.')
    .command(inspectCommand)
    .command(checkCommand)
    .command(dumpCommand)
    .command(crcCommand)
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
    .epilogue('Exit status: 0 sound, 1 damage found, 2 the job could not be done.\n')
    .wrap(textWidth())
    .fail((message, error) => {
      if (error && !message) throw error;
      const words = message.replace(/\s+/g, ' ').replace(/[.?]?$/, (end) => end || '.');
      throw new AacscopeError('usage', `${words} Add --help for the options and examples.`);
    })
    .parseAsync();
} catch (error) {
  complain(error instanceof AacscopeError ? error.message : `Internal error: ${messageOf(error)}. Please report it.`);
  raiseStatus(FAILED);
}
