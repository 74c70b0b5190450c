import type { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { bitsAt } from '../../bits/bytes.js';
import { latin1 } from '../../text/decode.js';
import { sbrExtensionData } from '../sbr/sbr-extension-data.js';
import { dynamicRangeInfo } from './dynamic-range-info.js';
import { opaqueBytes } from './opaque-bytes.js';
import type { Walk } from './walk.js';

const EXT_FILL = 0;
export const EXT_FILL_DATA = 1;
export const EXT_DATA_ELEMENT = 2;
export const EXT_DYNAMIC_RANGE = 11;
export const EXT_SBR_DATA = 13;
export const EXT_SBR_DATA_CRC = 14;

/** Fill data consists of this byte. */
export const FILL_BYTE = 0xa5;
/** This is the only `data_element_version` that the standard defines. */
const ANC_DATA = 0;
const LENGTH_ESCAPE = 255;
const LETTER_A = 0x41;

export const EXTENSIONS: Readonly<Record<number, string>> = {
  [EXT_FILL]: 'fill',
  [EXT_FILL_DATA]: 'fill data',
  [EXT_DATA_ELEMENT]: 'data element',
  [EXT_DYNAMIC_RANGE]: 'dynamic range control',
  12: 'MPEG Surround',
  [EXT_SBR_DATA]: 'SBR',
  [EXT_SBR_DATA_CRC]: 'SBR with CRC',
};

const extensionName = (type: number): string => EXTENSIONS[type] ?? 'reserved';

export function isKnownExtension(type: number): boolean {
  return type in EXTENSIONS;
}

export function fillElement(walk: Walk): void {
  const { bits } = walk;
  let count = bits.field('count', 4);
  if (count === 15) count += bits.field('esc_count', 8) - 1;
  if (count === 0) return;
  // Whatever the payloads hold, the next element begins after `count` bytes.
  const payloads = bits.fork(8 * count);
  while (!bits.fault && payloads.remaining > 0) extensionPayload(walk, payloads);
}

/** Dynamic range data and ancillary data say where they end, so another payload may follow. All others take the rest. */
function extensionPayload(walk: Walk, payload: BitReader): void {
  const type = payload.field('extension_type', 4, extensionName);
  if (type === EXT_DYNAMIC_RANGE) dynamicRangeInfo(payload, walk.block);
  else if (type === EXT_DATA_ELEMENT) dataElement(payload);
  else lastPayload(walk, payload, type);
}

export function dataElement(bits: BitReader): void {
  if (bits.field('data_element_version', 4) !== ANC_DATA) {
    bits.skip('extension_payload', bits.remaining);
    return;
  }
  let length = 0;
  for (let part = LENGTH_ESCAPE; part === LENGTH_ESCAPE; length += part) part = bits.field('dataElementLengthPart', 8);
  opaqueBytes(bits, 'data_element_byte', length);
}

function lastPayload(walk: Walk, payload: BitReader, type: number): void {
  if (type === EXT_SBR_DATA || type === EXT_SBR_DATA_CRC) sbrExtensionData(walk, payload, type === EXT_SBR_DATA_CRC);
  const encoder = type === EXT_FILL ? versionString(payload, walk.block.start) : undefined;
  if (encoder) walk.block.encoder = encoder;
  payload.skip('extension_payload', payload.remaining, encoder && `written by ${encoder}`);
}

/** Returns the encoder's version, if the fill holds one. FFmpeg writes it from the block's next whole byte on. */
function versionString({ bytes, position, end }: BitReader, origin: number): string | undefined {
  const start = position + ((origin - position) & 7);
  if (start + 8 > end || bitsAt(bytes, start, 8) < LETTER_A) return undefined;
  return /^[A-Za-z][ -~]*\d[ -~]*/.exec(latin1(new BitWriter().copy(bytes, start, (end - start) & ~7).finish()))?.[0];
}
