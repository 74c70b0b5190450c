// These functions work on the CRCs of any bytes, as the subcommands of `aacscope crc` do.

import { bytesArgument, wrongArgument } from './arguments.js';
import { type Calculation, type CalculationOptions, calculateCrc as calculate } from './crc/calculation.js';
import { type CrcSearch, searchCrc as search } from './crc/message-search.js';
import { type CrcOrderings, crcOrderings as orderings } from './crc/value-orderings.js';
import { COUNT, checkedOptions, FLAG, TEXT } from './options.js';
import type { ByteData } from './types.js';

const RULES = {
  model: TEXT,
  poly: COUNT,
  init: COUNT,
  refin: FLAG,
  refout: FLAG,
  xorout: COUNT,
  bits: COUNT,
  expect: COUNT,
};

/** Computes 16-bit CRCs of some bytes, as `aacscope crc calc --json` does: by every catalogue model, or by one. */
export function calculateCrc(bytes: ByteData, options: CalculationOptions = {}): Calculation {
  return calculate(bytesArgument('bytes', bytes), checkedOptions(options, RULES));
}

/** Finds the 16-bit CRC models that fit messages which end in their CRC, as `aacscope crc search --json` does. */
export function searchCrc(messages: readonly ByteData[]): CrcSearch {
  if (!Array.isArray(messages)) throw wrongArgument('messages', 'an array of Uint8Arrays', messages);
  return search(Array.from(messages, (message, at) => bytesArgument(`messages[${at}]`, message)));
}

/** Gives a 16-bit number, or a value of 1, 2, 4 or 8 bytes, in every ordering, as `aacscope crc reveal --json` does. */
export function crcOrderings(value: number | ByteData): CrcOrderings {
  return orderings(typeof value === 'number' ? value : bytesArgument('value', value));
}
