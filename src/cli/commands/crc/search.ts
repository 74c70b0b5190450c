import { bigEndian } from '../../../bits/bytes.js';
import { wholeBytes } from '../../../crc/model.js';
import { searchModels } from '../../../crc/search.js';
import type { Sample } from '../../../crc/solve.js';
import { SCHEMA_VERSION } from '../../../diagnose/report.js';
import { readWhole } from '../../../io/input.js';
import { modelRows } from '../../../present/model-rows.js';
import { paragraph, span } from '../../../present/rows.js';
import { decodeText } from '../../../text/decode.js';
import { AacscopeError } from '../../../text/error.js';
import { parseHex } from '../../../text/hex-input.js';
import { defineCommand, examples } from '../../define-command.js';
import { JSON_OPTION, valueOption } from '../../options.js';
import { printJson, printRows, textWidth } from '../../output.js';
import { pastedText } from '../../pasted-text.js';
import { DAMAGED, raiseStatus, withInput } from '../../status.js';

/** The search takes time in the square of a message's length, so that is limited to twice the largest ADTS frame. */
const MAX_MESSAGE_BYTES = 16 * 1024;
const MAX_MESSAGES = 1000;
const CRC_BYTES = 2;

export const searchCommand = defineCommand({
  command: 'search [message..]',
  describe: 'Find the parameters from messages that end in their 16-bit CRC',
  builder: (yargs) =>
    yargs
      .positional('message', { type: 'string', array: true, describe: 'Each in hex; or one a line on standard input' })
      .options({ file: valueOption('Take the messages from a file, one a line', String), json: JSON_OPTION })
      .epilogue(
        examples({
          'Four messages, of two lengths': 'crc search 01028601 03040A16 0506071A56 08090A389C',
          'One a line': 'crc search < messages.txt',
        }),
      ),
  handler: ({ message = [], file, json }) =>
    withInput(file ?? '', false, async () => {
      const texts = file === undefined ? message : [decodeText(await readWhole(file)), ...message];
      const lines = (await pastedText(texts, '\n')).split(/\r\n|[\r\n]/).filter((line) => line.trim());
      if (lines.length === 0 || lines.length > MAX_MESSAGES) {
        throw new AacscopeError(
          'usage',
          `There are ${lines.length} messages. Give from 1 to ${MAX_MESSAGES}; six are plenty.`,
        );
      }
      const result = searchModels(lines.map((line, at) => sampleOf(line, `Message ${at + 1}`)));
      const more = result.solutionCount - result.models.length;
      const list = result.models.length
        ? [[], ...modelRows(result.models), ...(more > 0 ? [[span(`and about ${more} more`, 'dim')]] : [])]
        : [];
      if (json) printJson({ schemaVersion: SCHEMA_VERSION, ...result });
      else printRows([...paragraph(result.message, textWidth(), 0, 'bold'), ...list]);
      if (result.solutionCount === 0) raiseStatus(DAMAGED);
    }),
});

function sampleOf(line: string, name: string): Sample {
  const bytes = parseHex(line, name);
  if (bytes.length <= CRC_BYTES) {
    throw new AacscopeError(
      'usage',
      `${name} is too short for data and a two-byte CRC. Put quotes around a message with spaces.`,
    );
  }
  if (bytes.length > MAX_MESSAGE_BYTES)
    throw new AacscopeError('limit', `${name} has over ${MAX_MESSAGE_BYTES} bytes. Use shorter ones.`);
  return {
    message: wholeBytes(bytes.subarray(0, -CRC_BYTES)),
    stored: bigEndian(bytes, bytes.length - CRC_BYTES, CRC_BYTES),
  };
}
