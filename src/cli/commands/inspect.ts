import { isPiped, STANDARD_STREAM } from '../../io/input/open.js';
import { openKeyboard } from '../../io/keyboard.js';
import { AacscopeError } from '../../text/error.js';
import { defineCommand, examples } from '../define-command.js';
import { inputOptionsOf, withInputOptions } from '../input-options.js';
import { countOption } from '../options.js';
import { runCheck } from './check.js';

export const inspectCommand = defineCommand({
  command: ['inspect [input]', '$0'],
  describe: 'Browse the frames in the terminal; in a pipe, print what check prints',
  builder: (yargs) =>
    withInputOptions(yargs)
      .positional('input', {
        type: 'string',
        describe: 'A file, a folder to pick from, an address, or - for standard input',
      })
      .options({
        frame: countOption('--frame', 'Open at this frame'),
        mouse: { type: 'boolean', describe: 'Use the mouse; --no-mouse leaves it to the terminal' },
        json: { type: 'boolean', hidden: true },
      })
      .epilogue(
        examples({
          'Browse the frames; press ? for the keys': 'radio.aac',
          'Pick a file, or repair them all': 'recordings',
        }),
      ),
  handler: async ({ input, frame, mouse = true, ...given }, shell) => {
    const { io } = shell;
    const keyboard = !given.json && io.stdout.isTTY && io.env.TERM !== 'dumb' ? openKeyboard(io.stdin) : undefined;
    const name = input ?? (isPiped(io.stdin) ? STANDARD_STREAM : keyboard && '.');
    if (name === undefined) throw new AacscopeError('usage', 'Name a file to inspect, or add --help for the commands.');
    if (!keyboard) return runCheck(shell, [name], given);
    // With DEV=true, which people set for their own projects, Ink would look for developer tools that are not shipped.
    delete process.env.DEV;
    // Ink and React take longer to load than most commands take to run.
    const { inspect } = await import('../../tui/start.js');
    await shell.withInput({ input: name }, () =>
      inspect(
        name,
        { frame, mouse },
        { ...inputOptionsOf(shell, name, given), onLoss: undefined, onEarlyEnd: undefined },
        keyboard,
        io,
      ),
    );
    // An open pipe or a worker would keep the process alive.
    io.exit(shell.status);
  },
});
