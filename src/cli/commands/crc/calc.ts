import { readWhole } from '../../../io/input/open.js';
import { calculateCrc } from '../../../library/crc/calculation.js';
import { calculationRows } from '../../../library/crc/rows.js';
import { decodeText } from '../../../text/decode.js';
import { AacscopeError } from '../../../text/error.js';
import { parseHex16 } from '../../../text/hex-input.js';
import { pastedBytes, readPasted } from '../../../text/pasted/read-pasted.js';
import { count } from '../../../text/words.js';
import { defineCommand, examples } from '../../define-command.js';
import { countOption, flag, JSON_OPTION, valueOption } from '../../options.js';
import { pastedText, readingWords, sayHowRead } from '../../pasted-text.js';
import { DAMAGED, type Shell } from '../../shell.js';

interface Data {
  hex?: string[] | undefined;
  file?: string | undefined;
  text?: string | undefined;
  binary?: boolean | undefined;
}

/** Text has no control characters but tabs and line ends. */
const NOT_TEXT = /[^\P{Cc}\s]/u;

export const calcCommand = defineCommand({
  command: 'calc [hex..]',
  describe: 'Compute the 16-bit CRCs of some bytes',
  builder: (yargs) =>
    yargs
      .positional('hex', {
        type: 'string',
        array: true,
        describe: 'The bytes, in any pasted form; or give them on standard input',
      })
      .options({
        file: valueOption('Take the bytes from a file, or those that its hex dump spells', String),
        binary: flag('Take --file as it is, even if it holds hex'),
        text: valueOption('Take the bytes from this text, as UTF-8', String),
        bits: countOption('--bits', 'Use only this many bits, from the first'),
        model: valueOption('Only this catalogue model, by name or alias', String),
        // The top term may be written too, as in 18005.
        poly: valueOption('A model of your own: its polynomial', (text) =>
          parseHex16(text.replace(/^(0x)?1(?=[\da-f]{4}$)/i, ''), '--poly'),
        ),
        init: valueOption("That model's start value (default: 0000)", (text) => parseHex16(text, '--init')),
        refin: flag('That model takes each byte from its lowest bit'),
        refout: flag('That model reverses the result'),
        xorout: valueOption("That model's final XOR (default: 0000)", (text) => parseHex16(text, '--xorout')),
        expect: valueOption('Show which model and ordering give this value', (text) => parseHex16(text, '--expect')),
        json: JSON_OPTION,
      })
      .epilogue(
        examples({
          'Every catalogue model': 'crc calc "FF F1 50 80"',
          'One model': 'crc calc --text 123456789 --model cms',
          'Which model gives this value?': 'crc calc FFF15080 --expect 63DD',
        }),
      ),
  handler: (given, shell) =>
    shell.withInput({ input: given.file, json: given.json }, async () => {
      const calculation = calculateCrc(await bytesOf(shell, given), given);
      if (given.json) shell.printJson(calculation);
      else shell.printRows(calculationRows(calculation, given.expect, shell.textWidth));
      if (calculation.results.every(({ ordering }) => ordering === null)) shell.raiseStatus(DAMAGED);
    }),
});

async function bytesOf(shell: Shell, { hex: words = [], file, text, binary }: Data): Promise<Uint8Array> {
  if ([words[0], file, text].filter((source) => source !== undefined).length > 1) {
    throw new AacscopeError('usage', 'Give the bytes in one way: as hex, with --file or with --text.');
  }
  if (text !== undefined) return new TextEncoder().encode(text);
  if (file !== undefined)
    return binary ? readWhole(file, shell.io) : bytesInFile(shell, await readWhole(file, shell.io));
  const pasted = pastedBytes(await pastedText(shell, words));
  sayHowRead(shell, pasted);
  return pasted.bytes;
}

function bytesInFile(shell: Shell, bytes: Uint8Array): Uint8Array {
  const text = decodeText(bytes);
  const pasted = readPasted(text);
  if (pasted) shell.printError(`${readingWords(pasted)} Add --binary for the CRC of the file's own bytes.`);
  else if (!NOT_TEXT.test(text)) {
    const taken = `its own ${count(bytes.length, 'byte')}, with any line ends`;
    shell.printError(`The file is text that spells no bytes, so the CRC is of ${taken}.`);
  }
  return pasted?.bytes ?? bytes;
}
