import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { openInBrowser } from '../../io/browser.js';
import { span } from '../../present/rows.js';
import { defineCommand, examples } from '../define-command.js';
import { flag, OUTPUT_OPTION } from '../options.js';
import { writeOutput } from '../write-output.js';

export const webCommand = defineCommand({
  command: 'web',
  describe: 'Open the page that does this work in a browser, with no server',
  builder: (yargs) =>
    yargs
      .options({
        output: { ...OUTPUT_OPTION, describe: 'Write a copy of the page, and do not open it' },
        force: flag('Replace the output if it exists'),
      })
      .epilogue(examples({ 'Open the page': 'web', 'A copy to send, or to put on any host': 'web -o aacscope.html' })),
  handler: ({ output, force }, shell) =>
    shell.withInput({}, async () => {
      // The build puts the page beside the command's folder.
      const url = new URL('../aacscope.html', shell.io.workerUrl);
      const input = fileURLToPath(url);
      if (output === undefined) await openInBrowser(url, shell.io.env);
      else await writeOutput(shell, { input, output, force }, async (write) => write(readFileSync(input)));
      shell.printRows(
        [[span(output === undefined ? `Opened ${input}` : `Wrote ${output}`)]],
        shell.reportStream(output),
      );
    }),
});
