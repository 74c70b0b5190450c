import { CATALOGUE, findModel } from '../../../crc/catalogue.js';
import { type CrcModel, calculatorOf, type Message, type ModelRecord, modelRecord } from '../../../crc/model.js';
import { matchingOrdering, ORDERINGS, type Ordering } from '../../../crc/orderings.js';
import { SCHEMA_VERSION } from '../../../diagnose/report.js';
import { readWhole } from '../../../io/input.js';
import { modelRows } from '../../../present/model-rows.js';
import { type Row, span } from '../../../present/rows.js';
import { decodeText } from '../../../text/decode.js';
import { AacscopeError } from '../../../text/error.js';
import { looksLikeHex, parseHex, parseHex16 } from '../../../text/hex-input.js';
import { hex } from '../../../text/numbers.js';
import { count } from '../../../text/words.js';
import { defineCommand, examples } from '../../define-command.js';
import { countOption, flag, JSON_OPTION, valueOption } from '../../options.js';
import { printError, printJson, printRows } from '../../output.js';
import { pastedText } from '../../pasted-text.js';
import { DAMAGED, raiseStatus, withInput } from '../../status.js';

type Result = ModelRecord & { hex: string; ordering?: Ordering | null };

interface Data {
  hex?: string[] | undefined;
  file?: string | undefined;
  text?: string | undefined;
  binary?: boolean | undefined;
}

export const calcCommand = defineCommand({
  command: 'calc [hex..]',
  describe: 'Compute the 16-bit CRCs of some bytes',
  builder: (yargs) =>
    yargs
      .positional('hex', { type: 'string', array: true, describe: 'The bytes; read from standard input if left out' })
      .options({
        file: valueOption('Take the bytes from a file; one that holds hex is read as hex', String),
        binary: flag('Never read --file as hex'),
        text: valueOption('Take the bytes from this text, as UTF-8', String),
        bits: countOption('--bits', 'Use only this many bits, from the first'),
        model: valueOption('Only this catalogue model, by name or alias', namedModel),
        // The top term may be written too, as in 18005.
        poly: valueOption('A model of your own: its polynomial', (text) =>
          parseHex16(text.replace(/^(0x)?1(?=[\da-f]{4}$)/i, ''), '--poly'),
        ),
        init: valueOption('Its start value (0000)', (text) => parseHex16(text, '--init')),
        refin: flag('It takes each byte from its lowest bit'),
        refout: flag('It reverses the result'),
        xorout: valueOption('Its final XOR (0000)', (text) => parseHex16(text, '--xorout')),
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
  handler: (given) =>
    withInput(given.file ?? '', false, async () => {
      const message = messageOf(await bytesOf(given), given.bits);
      const results = modelsOf(given).map((model): Result => {
        const value = calculatorOf(model)(message);
        const ordering = given.expect === undefined ? {} : { ordering: matchingOrdering(value, given.expect) ?? null };
        return { ...modelRecord(model), hex: hex(value, 4), ...ordering };
      });
      if (given.json) printJson({ schemaVersion: SCHEMA_VERSION, bits: message.bits, results });
      else printRows(given.expect === undefined ? modelRows(results) : matchRows(results, given.expect));
      if (results.every(({ ordering }) => ordering === null)) raiseStatus(DAMAGED);
    }),
});

function namedModel(name: string): CrcModel {
  const model = findModel(name);
  if (model) return model;
  throw new AacscopeError('usage', `No model is called "${name}". Leave out --model to see them all.`);
}

/** Returns the models to compute. Parameters such as --poly override those of the named model, or define a new one. */
function modelsOf(
  given: { model?: CrcModel | undefined } & { [Key in keyof CrcModel]?: CrcModel[Key] | undefined },
): readonly CrcModel[] {
  const { model } = given;
  if ([given.poly, given.init, given.refin, given.refout, given.xorout].every((value) => value === undefined))
    return model ? [model] : CATALOGUE;
  const {
    poly = model?.poly,
    init = model?.init ?? 0,
    refin = model?.refin ?? false,
    refout = model?.refout ?? false,
    xorout = model?.xorout ?? 0,
  } = given;
  if (poly === undefined) throw new AacscopeError('usage', 'A model of your own needs --poly.');
  return [{ name: null, poly, init, refin, refout, xorout }];
}

async function bytesOf({ hex: words = [], file, text, binary }: Data): Promise<Uint8Array> {
  if ([words[0], file, text].filter((source) => source !== undefined).length > 1) {
    throw new AacscopeError('usage', 'Give the bytes in one way: as hex, with --file or with --text.');
  }
  if (text !== undefined) return new TextEncoder().encode(text);
  if (file === undefined) return parseHex(await pastedText(words, ' '));
  const bytes = await readWhole(file);
  const decoded = binary ? '' : decodeText(bytes);
  if (!looksLikeHex(decoded)) return bytes;
  printError("The file holds hex, and is read as such. Add --binary for the CRC of the file's own bytes.");
  return parseHex(decoded);
}

function messageOf(bytes: Uint8Array, bits = 8 * bytes.length): Message {
  if (bits > 8 * bytes.length)
    throw new AacscopeError('usage', `--bits is ${bits}, but there are only ${count(8 * bytes.length, 'bit')}.`);
  return { bytes, bits };
}

function matchRows(results: readonly Result[], expected: number): Row[] {
  const rank = ({ ordering }: Result): number => ORDERINGS.indexOf(ordering ?? 'normal');
  const matches = results.filter(({ ordering }) => ordering).sort((a, b) => rank(a) - rank(b));
  if (matches.length) return [[span(`${hex(expected, 4)} comes from:`, 'bold')], ...modelRows(matches)];
  const advice = 'With several messages, "aacscope crc search" finds any model.';
  return [[span(`No ordering of these gives ${hex(expected, 4)}.`, 'bold'), span(` ${advice}`)], ...modelRows(results)];
}
