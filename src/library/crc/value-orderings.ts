// This file builds the result of `aacscope crc reveal`.

import { ORDERINGS, type Ordering, reorderBytes } from '../../crc/orderings.js';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { AacscopeError } from '../../text/error.js';
import { binary, hexBytes } from '../../text/numbers.js';

export interface CrcOrderings {
  schemaVersion: typeof SCHEMA_VERSION;
  /** `decimal` is a string for a value of 64 bits, which a JSON number cannot hold. */
  orderings: { ordering: Ordering; hex: string; decimal: number | string; binary: string }[];
}

export const VALUE_BYTES = [1, 2, 4, 8];
const MAX_JSON_NUMBER_BYTES = 4;

/** Gives a 16-bit number, or a value of 1, 2, 4 or 8 bytes, in every ordering, as `aacscope crc reveal --json` does. */
export function crcOrderings(value: number | Uint8Array): CrcOrderings {
  const bytes = ArrayBuffer.isView(value) ? value : bytesOfWord(value);
  if (!VALUE_BYTES.includes(bytes.length)) {
    const advice = 'Give 2, 4, 8 or 16, with any leading zeros.';
    throw new AacscopeError('usage', `The value has ${2 * bytes.length} hex digits. ${advice}`);
  }
  const orderings = ORDERINGS.map((ordering) => {
    const digits = hexBytes(reorderBytes(bytes, ordering));
    const number = BigInt(`0x${digits}`);
    return {
      ordering,
      hex: digits,
      decimal: bytes.length > MAX_JSON_NUMBER_BYTES ? String(number) : Number(number),
      binary: binary(number, 8 * bytes.length),
    };
  });
  return { schemaVersion: SCHEMA_VERSION, orderings };
}

function bytesOfWord(value: number): Uint8Array {
  if (value === (value & 0xffff)) return Uint8Array.of(value >>> 8, value & 0xff);
  throw new AacscopeError('usage', 'Give the value as a number of 16 bits, or as a Uint8Array.');
}
