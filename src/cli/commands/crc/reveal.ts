import { valueRows } from '../../../library/crc/rows.js';
import { crcOrderings, VALUE_BYTES } from '../../../library/crc/value-orderings.js';
import { parseHex } from '../../../text/hex-input.js';
import { defineCommand, examples } from '../../define-command.js';
import { JSON_OPTION } from '../../options.js';
import { pastedText } from '../../pasted-text.js';
import type { Shell } from '../../shell.js';

export const revealCommand = defineCommand({
  command: 'reveal [hex..]',
  describe: 'Show a value in every bit ordering',
  builder: (yargs) =>
    yargs
      .positional('hex', {
        type: 'string',
        array: true,
        describe: 'The value, of 8, 16, 32 or 64 bits; or give it on standard input',
      })
      .options({ json: JSON_OPTION })
      .epilogue(examples({ 'Is the stored value this one, written another way?': 'crc reveal 6BC5' })),
  handler: async ({ hex, json }, shell) => {
    const result = crcOrderings(valueBytes(shell, await pastedText(shell, hex)));
    if (json) return shell.printJson(result);
    shell.printRows(valueRows(result));
  },
});

/** A number that was printed without its leading zeros, such as 0x52F, gets the least width that holds it. */
function valueBytes(shell: Shell, text: string): Uint8Array {
  const digits = /^(?:0x)?([\da-f]+)h?$/i.exec(text.trim())?.[1];
  const width = digits && VALUE_BYTES.find((bytes) => 2 * bytes >= digits.length);
  if (!width) return parseHex(text, 'The value');
  const padded = digits.padStart(2 * width, '0');
  if (padded !== digits) shell.printError(`The value was read as the ${8 * width} bits ${padded.toUpperCase()}.`);
  return parseHex(padded);
}
