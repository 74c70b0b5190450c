import { readWhole } from '../../../io/input/open.js';
import { searchCrc } from '../../../library/crc/message-search.js';
import { searchRows } from '../../../library/crc/rows.js';
import { decodeText } from '../../../text/decode.js';
import { defineCommand, examples } from '../../define-command.js';
import { JSON_OPTION, valueOption } from '../../options.js';
import { pastedMessages, pastedTexts } from '../../pasted-text.js';
import { DAMAGED } from '../../shell.js';

export const searchCommand = defineCommand({
  command: 'search [message..]',
  describe: 'Find the parameters of a 16-bit CRC',
  builder: (yargs) =>
    yargs
      .positional('message', {
        type: 'string',
        array: true,
        describe: 'Hex that ends in its CRC; or give one a line on standard input',
      })
      .options({ file: valueOption('Take the messages from a file, one a line', String), json: JSON_OPTION })
      .epilogue(
        examples({
          'Four messages, of two lengths': 'crc search 01028601 03040A16 0506071A56 08090A389C',
          'One a line': 'crc search < messages.txt',
        }),
      ),
  handler: ({ message = [], file, json = false }, shell) =>
    shell.withInput({ input: file, json }, async () => {
      const texts =
        file === undefined
          ? await pastedTexts(shell, message)
          : [decodeText(await readWhole(file, shell.io)), ...message];
      const result = searchCrc(pastedMessages(shell, texts));
      const { adts } = result;
      if (json) shell.printJson(result);
      else shell.printRows(searchRows(result, shell.textWidth));
      const areRightFrames = adts && adts.okCount === adts.frameCount && adts.otherByteCount === 0;
      if (result.solutionCount === 0 && !areRightFrames) shell.raiseStatus(DAMAGED);
    }),
});
