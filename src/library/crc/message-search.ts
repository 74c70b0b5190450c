// This file builds the result of `aacscope crc search`.

import { bigEndian, concat } from '../../bits/bytes.js';
import { wholeBytes } from '../../crc/model.js';
import { type SearchResult, searchModels } from '../../crc/search.js';
import type { Sample } from '../../crc/solve.js';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { frameLengthAt } from '../../framings/adts/header.js';
import { AacscopeError } from '../../text/error.js';
import { type AdtsNotice, adtsCrcsIn, adtsNotice, CRC_BYTES } from './adts-notice.js';

export interface CrcSearch extends SearchResult {
  schemaVersion: typeof SCHEMA_VERSION;
  adts?: AdtsNotice;
}

/** The search takes time in the square of a message's length, so that is limited to twice the largest ADTS frame. */
const MAX_MESSAGE_BYTES = 16 * 1024;
const MAX_MESSAGES = 1000;

/** Finds the 16-bit CRC models that fit messages which end in their CRC, as `aacscope crc search --json` does. */
export function searchCrc(messages: readonly Uint8Array[]): CrcSearch {
  if (messages.length === 0 || messages.length > MAX_MESSAGES) {
    const advice = `Give from 1 to ${MAX_MESSAGES}; six are plenty.`;
    throw new AacscopeError('usage', `There are ${messages.length} messages. ${advice}`);
  }
  const crcs = messages.map(adtsCrcsIn);
  // A dump may break one stream into lines anywhere, so the lines are also tried as one.
  const isFramePerMessage = crcs.every((found) => found.length > 0);
  const joined = concat(messages);
  const adts = adtsNotice(isFramePerMessage ? crcs.flat() : adtsCrcsIn(joined), joined.length);
  const isSearchable = messages.every(({ length }) => length > CRC_BYTES && length <= MAX_MESSAGE_BYTES);
  const search = (): CrcSearch => ({ schemaVersion: SCHEMA_VERSION, ...searchModels(messages.map(sampleOf)) });
  if (!adts) return search();
  // A link may add a CRC of its own after each frame, and then the search still has something to say.
  const hasTrailers = messages.every((bytes) => bytes.length === frameLengthAt(bytes, 0) + CRC_BYTES);
  const result = isSearchable ? search() : undefined;
  if (result && (result.decided || hasTrailers)) return { ...result, adts };
  return { schemaVersion: SCHEMA_VERSION, models: [], solutionCount: 0, decided: false, message: adts.message, adts };
}

function sampleOf(bytes: Uint8Array, at: number): Sample {
  const name = `Message ${at + 1}`;
  if (bytes.length <= CRC_BYTES) {
    const advice = 'Put quotes around a message with spaces.';
    throw new AacscopeError('usage', `${name} is too short for data and a two-byte CRC. ${advice}`);
  }
  if (bytes.length > MAX_MESSAGE_BYTES)
    throw new AacscopeError('limit', `${name} has over ${MAX_MESSAGE_BYTES} bytes. Use shorter ones.`);
  return {
    message: wholeBytes(bytes.subarray(0, -CRC_BYTES)),
    stored: bigEndian(bytes, bytes.length - CRC_BYTES, CRC_BYTES),
  };
}
