// This file reads the extension payloads that follow the audio in ER AAC LC, LD and ELD. Nothing else marks the end of
// such a block, so a walk that went astray and ended early shows only in that the bits here are no payload.
import type { BitReader } from '../../bits/bit-reader.js';
import { type AudioConfig, ER_AAC_ELD } from '../config.js';
import { addQuirk } from '../quirk.js';
import { escapedValue } from '../usac/escaped-value.js';
import { dynamicRangeInfo } from './dynamic-range-info.js';
import {
  dataElement,
  EXT_DATA_ELEMENT,
  EXT_DYNAMIC_RANGE,
  EXT_FILL_DATA,
  EXT_SBR_DATA,
  EXT_SBR_DATA_CRC,
  EXTENSIONS,
  FILL_BYTE,
} from './fill-element.js';
import type { Walk } from './walk.js';

const EXT_DATA_LENGTH = 3;
const EXT_LDSAC_DATA = 9;
const EXT_SAOC_DATA = 10;

const ER_EXTENSIONS: Readonly<Record<number, string>> = {
  ...EXTENSIONS,
  [EXT_DATA_LENGTH]: 'a payload with a length',
  4: 'MPEG-D dynamic range control',
  [EXT_LDSAC_DATA]: 'LD MPEG Surround',
  [EXT_SAOC_DATA]: 'SAOC',
};
const LENGTH_WIDTHS = [4, 8, 16];
const ANCILLARY_TYPES = ['a frame', 'a config and a frame', 'reserved', 'reserved'];

const extensionName = (type: number): string => ER_EXTENSIONS[type] ?? 'reserved';

/** Some encoders leave stray bits behind intact audio, so bits that are no payload are a quirk and no fault. */
export function erExtensionPayloads(walk: Walk): void {
  const { bits, block } = walk;
  if (bits.remaining < 8) return;
  const start = bits.position;
  const trial = bits.ahead();
  payloads(trial, walk);
  if (trial.fault) {
    block.referenceLevel = undefined;
    const message = `the ${bits.remaining} bits after the audio are no extension payload`;
    addQuirk(block, { kind: 'stray-bits', message, bit: start });
    bits.skip('stray_bits', bits.remaining, `as an extension payload, ${trial.fault.message}`);
  } else if (bits.tree) payloads(bits, walk);
  else bits.seek(trial.position);
}

function payloads(bits: BitReader, walk: Walk): void {
  while (bits.remaining >= 8) {
    const type = bits.field('extension_type', 4, extensionName);
    if (type !== EXT_DATA_LENGTH) extensionPayload(bits, walk, type);
    else {
      const inner = bits.fork(8 * escapedValue(bits, 'length', LENGTH_WIDTHS));
      if (inner.remaining > 0) extensionPayload(inner, walk, inner.field('extension_type', 4, extensionName));
      inner.skip('extension_payload', inner.remaining);
      bits.adopt(inner);
    }
  }
}

function extensionPayload(bits: BitReader, { config, block }: Walk, type: number): void {
  if (!isAllowed(type, config)) bits.fail(`extension_type ${type} has no place here`);
  else if (type === EXT_DYNAMIC_RANGE) dynamicRangeInfo(bits, block);
  else if (type === EXT_DATA_ELEMENT) dataElement(bits);
  else if (type === EXT_FILL_DATA) fillData(bits);
  else if (type === EXT_LDSAC_DATA) ldSurroundData(bits);
  else bits.skip('extension_payload', bits.remaining);
}

function isAllowed(type: number, { objectType, ldSurround }: AudioConfig): boolean {
  if (type === EXT_SBR_DATA || type === EXT_SBR_DATA_CRC) return objectType !== ER_AAC_ELD;
  if (type === EXT_LDSAC_DATA) return objectType !== ER_AAC_ELD || ldSurround !== undefined;
  return type !== EXT_DATA_LENGTH && type in ER_EXTENSIONS;
}

function fillData(bits: BitReader): void {
  if (bits.field('fill_nibble', 4) !== 0) bits.fail('fill_nibble is not 0');
  const start = bits.position;
  while (bits.remaining >= 8) if (bits.read(8) !== FILL_BYTE) bits.fail('a fill_byte is not 0xA5');
  bits.span('extension_payload', start);
}

/** The data has no length of its own, so it takes the rest. */
function ldSurroundData(bits: BitReader): void {
  bits.field('ancType', 2, ANCILLARY_TYPES);
  bits.field('ancStart', 1);
  bits.field('ancStop', 1);
  bits.skip('ancDataSegmentByte', bits.remaining);
}
