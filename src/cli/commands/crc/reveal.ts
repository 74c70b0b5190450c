import { ORDERINGS, reorderBytes } from '../../../crc/orderings.js';
import { SCHEMA_VERSION } from '../../../diagnose/report.js';
import { span, table } from '../../../present/rows.js';
import { AacscopeError } from '../../../text/error.js';
import { parseHex } from '../../../text/hex-input.js';
import { binary, hexBytes } from '../../../text/numbers.js';
import { defineCommand, examples } from '../../define-command.js';
import { JSON_OPTION } from '../../options.js';
import { printJson, printRows } from '../../output.js';
import { pastedText } from '../../pasted-text.js';

const VALUE_BYTES = [1, 2, 4, 8];
const MAX_JSON_NUMBER_BYTES = 4;

export const revealCommand = defineCommand({
  command: 'reveal [hex..]',
  describe: 'Show a value of 8, 16, 32 or 64 bits in every bit ordering',
  builder: (yargs) =>
    yargs
      .positional('hex', { type: 'string', array: true, describe: 'The value; read from standard input if left out' })
      .options({ json: JSON_OPTION })
      .epilogue(examples({ 'Is the stored value this one, written another way?': 'crc reveal 6BC5' })),
  handler: async ({ hex, json }) => {
    const bytes = parseHex(await pastedText(hex, ' '), 'The value');
    if (!VALUE_BYTES.includes(bytes.length)) {
      throw new AacscopeError(
        'usage',
        `The value has ${2 * bytes.length} hex digits. Give 2, 4, 8 or 16, with any leading zeros.`,
      );
    }
    const orderings = ORDERINGS.map((ordering) => {
      const digits = hexBytes(reorderBytes(bytes, ordering));
      const value = BigInt(`0x${digits}`);
      // A JSON number cannot hold 64 bits.
      return {
        ordering,
        hex: digits,
        decimal: bytes.length > MAX_JSON_NUMBER_BYTES ? String(value) : Number(value),
        binary: binary(value, 8 * bytes.length),
      };
    });
    if (json) return printJson({ schemaVersion: SCHEMA_VERSION, orderings });
    const rows = orderings.map((entry) => [
      span(entry.ordering),
      span(entry.hex, 'bold'),
      span(String(entry.decimal)),
      span(entry.binary.replace(/.{8}(?!$)/g, '$& ')),
    ]);
    printRows(table([['ordering', 'hex', 'decimal', 'binary'].map((name) => span(name, 'dim')), ...rows], 0, [2]));
  },
});
