import { STANDARD_STREAM } from '../../io/input.js';
import { openKeyboard } from '../../io/keyboard.js';
import { AacscopeError } from '../../text/error.js';
import { defineCommand } from '../define-command.js';
import { withInput } from '../status.js';
import { runCheck } from './check.js';

export const inspectCommand = defineCommand({
  command: ['inspect [input]', '$0'],
  describe: 'Browse the frames in the terminal; with no terminal, the same as check',
  builder: (yargs) =>
    yargs
      .positional('input', { type: 'string', describe: 'A file, or - for standard input' })
      .example('$0 radio.aac', 'Browse the frames; press ? for the keys'),
  handler: async ({ input = process.stdin.isTTY ? undefined : STANDARD_STREAM }) => {
    if (input === undefined)
      throw new AacscopeError('usage', 'Name a file to inspect, or add --help for the commands.');
    const keyboard = process.stdout.isTTY && process.env.TERM !== 'dumb' ? openKeyboard() : undefined;
    if (!keyboard) return runCheck([input]);
    // Ink and React take longer to load than most commands take to run.
    const { inspect } = await import('../../tui/start.js');
    await withInput(input, false, () => inspect(input, keyboard));
    // A pipe that is still open would keep the process alive.
    process.exit();
  },
});
