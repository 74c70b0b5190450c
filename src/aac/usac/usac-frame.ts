// This file reads the start of a UsacFrame. The channel elements are arithmetically coded and state no length, so
// reading ends at the first of them, and gives no verdict on the frame.
import type { BitReader } from '../../bits/bit-reader.js';
import { count } from '../../text/words.js';
import type { UsacConfig } from '../config.js';
import { type ExtElementConfig, extensionName, ID_EXT_ELE_AUDIOPREROLL } from './decoder-config.js';
import { escapedValue } from './escaped-value.js';
import { usacConfig } from './usac-config.js';

/**
 * A decoder can start only at an independent frame. An immediate playout frame (IPF) is one that also has an
 * AudioPreRoll, with what it takes for its very first sample to be right.
 */
export type FrameType = 'immediate-playout' | 'independent' | 'dependent';

const INDEPENDENCY = ['needs the frame before', 'a decoder can start here'];
const LENGTH_ESCAPE = 255;
/** The standard takes this off the sum of an escaped length. */
const ESCAPE_OVERLAP = 2;

const bytesName = (value: number): string => count(value, 'byte');

/** Reads a frame that fills the rest of the reader, and leaves no fault in it. */
export function usacFrame(unit: BitReader, { leadingExtensions }: UsacConfig): FrameType {
  const bits = unit.fork(unit.remaining);
  bits.open('UsacFrame');
  const isIndependent = bits.flag('usacIndependencyFlag', INDEPENDENCY);
  let hasPreRoll = false;
  for (const config of leadingExtensions) hasPreRoll = usacExtElement(bits, config) || hasPreRoll;
  bits.skip('channel_elements', bits.remaining, 'not read');
  const type = !isIndependent ? 'dependent' : hasPreRoll ? 'immediate-playout' : 'independent';
  bits.close(type);
  return type;
}

/** Says whether the element holds a whole AudioPreRoll. */
function usacExtElement(bits: BitReader, { type, defaultLength, isFragmented }: ExtElementConfig): boolean {
  bits.open('UsacExtElement');
  const length = bits.flag('usacExtElementPresent') ? payloadLength(bits, defaultLength) : 0;
  if (length > 0 && isFragmented) {
    bits.field('usacExtElementStart', 1);
    bits.field('usacExtElementStop', 1);
  }
  const payload = bits.fork(8 * length);
  const isPreRoll = type === ID_EXT_ELE_AUDIOPREROLL && length > 0 && !isFragmented;
  if (isPreRoll) audioPreRoll(payload);
  else payload.skip('usacExtElementSegmentData', payload.remaining, 'not read');
  bits.close(extensionName(type));
  return isPreRoll && !payload.fault && !bits.fault;
}

function payloadLength(bits: BitReader, defaultLength: number): number {
  if (bits.flag('usacExtElementUseDefaultLength')) return defaultLength;
  const length = bits.field('usacExtElementPayloadLength', 8);
  return length === LENGTH_ESCAPE ? length + bits.field('valueAdd', 16) - ESCAPE_OVERLAP : length;
}

function audioPreRoll(bits: BitReader): void {
  bits.open('AudioPreRoll');
  const config = bits.fork(8 * escapedValue(bits, 'configLen', [4, 4, 8], bytesName));
  if (config.remaining > 0) usacConfig(config);
  config.skip('fillBits', config.remaining);
  bits.adopt(config);
  bits.field('applyCrossfade', 1);
  bits.field('reserved', 1);
  for (let left = escapedValue(bits, 'numPreRollFrames', [2, 4]); left > 0; left--)
    bits.skip('access_unit', 8 * escapedValue(bits, 'auLen', [16, 16], bytesName), 'not read');
  bits.skip('fillBits', bits.remaining);
  bits.close();
}
