import { compare } from '../../diff/compare.js';
import { type Fingerprint, fingerprintOf } from '../../diff/fingerprint.js';
import { keepInput } from '../../io/input/kept-input.js';
import { STANDARD_STREAM } from '../../io/input/open.js';
import { shownName } from '../../io/network/address.js';
import type { KeptInput } from '../../items/source.js';
import { diffRows } from '../../present/diff-rows.js';
import { Task } from '../../read/task.js';
import { AacscopeError } from '../../text/error.js';
import { defineCommand, examples } from '../define-command.js';
import { inputOptionsOf, withInputOptions } from '../input-options.js';
import { flag, JSON_OPTION } from '../options.js';
import { DAMAGED } from '../shell.js';

export const diffCommand = defineCommand({
  command: 'diff <a> <b>',
  describe: 'Compare the audio and headers of two streams',
  builder: (yargs) =>
    withInputOptions(yargs)
      .positional('a', { type: 'string', demandOption: true, describe: 'A file, an address, or - for standard input' })
      .positional('b', { type: 'string', demandOption: true, describe: 'The stream to compare it with' })
      .options({ json: JSON_OPTION, all: flag('List every difference, not only the first 100') })
      .epilogue(
        `${examples({
          'Did the remux touch the audio?': 'diff radio.aac radio.m4a',
          'What did the link do to it?': 'diff sent.aac received.aac',
        })}\n\nExit status: 0 no difference, 1 a difference, 2 the job could not be done.`,
      ),
  async handler(given, shell) {
    const { json = false, all } = given;
    if (given.a === STANDARD_STREAM && given.b === STANDARD_STREAM)
      throw new AacscopeError('usage', 'Only one of the two streams can come from standard input.');
    const task = new Task();
    const inputs: KeptInput[] = [];
    const prints: Fingerprint[] = [];
    try {
      for (const name of [given.a, given.b]) {
        await shell.withInput({ input: shownName(name), json }, async () => {
          const input = keepInput(name, inputOptionsOf(shell, name, given));
          inputs.push(input);
          prints.push(await fingerprintOf(input, task));
        });
        if (prints.length === 0) return;
      }
      const [a, b] = prints;
      if (!a || !b) return;
      const diff = await compare(a, b, task, { all });
      if (json) shell.printJson(diff);
      else shell.printRows(diffRows(diff, [shownName(given.a), shownName(given.b)], shell.textWidth));
      if (diff.differences.length) shell.raiseStatus(DAMAGED);
    } finally {
      for (const input of inputs) input.close();
    }
  },
});
