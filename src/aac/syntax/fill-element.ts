import type { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { bitsAt } from '../../bits/bytes.js';
import { latin1 } from '../../text/decode.js';
import { sbrExtensionData } from '../sbr/sbr-extension-data.js';
import { dynamicRangeInfo } from './dynamic-range-info.js';
import type { Walk } from './walk.js';

const EXT_FILL = 0;
const EXT_DYNAMIC_RANGE = 11;
export const EXT_SBR_DATA = 13;
export const EXT_SBR_DATA_CRC = 14;

const LETTER_A = 0x41;

const EXTENSIONS: Readonly<Record<number, string>> = {
  [EXT_FILL]: 'fill',
  1: 'fill data',
  2: 'data element',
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
  const type = bits.field('extension_type', 4, extensionName);
  // Whatever the payload holds, the next element begins after `count` bytes.
  const payload = bits.fork(8 * count - 4);
  if (bits.fault) return;
  if (type === EXT_SBR_DATA || type === EXT_SBR_DATA_CRC) sbrExtensionData(walk, payload, type === EXT_SBR_DATA_CRC);
  else if (type === EXT_DYNAMIC_RANGE) dynamicRangeInfo(payload);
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
