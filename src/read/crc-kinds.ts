// This file describes the three CRCs that AAC frames carry.

import crc16ccitt from 'crc/calculators/crc16ccitt';
import { SBR_CRC_BITS, sbrCrc } from '../aac/sbr/sbr-extension-data.js';
import { adtsCrc } from '../framings/adts/crc.js';
import type { CrcScope, Region } from '../items/item.js';
import { hex } from '../text/numbers.js';

export interface CrcKind {
  bits: number;
  words: string;
  /** It is fed runs of bits, so a muxer can stop at any of them. */
  isBitwise?: true;
  /** Returns the value of the CRC register after these regions, before any final XOR. */
  register(bytes: Uint8Array, regions: readonly Region[]): number;
}

const ADTS: CrcKind = {
  bits: 16,
  words: 'CRC-16/CMS, polynomial 8005, the register starts at FFFF',
  isBitwise: true,
  register: adtsCrc,
};

export const CRC_KINDS: Readonly<Record<CrcScope, CrcKind>> = {
  frame: ADTS,
  header: ADTS,
  block: ADTS,
  'access-unit': {
    bits: 16,
    words: 'CRC-16/GENIBUS, polynomial 1021, from FFFF, inverted at the end',
    register: (bytes, [region]) => crc16ccitt(bytes.subarray(0, (region?.bits ?? 0) >>> 3)),
  },
  sbr: {
    bits: SBR_CRC_BITS,
    words: 'CRC-10, polynomial 233, the register starts at 0',
    register: (bytes, [region]) => sbrCrc(bytes, region?.bit ?? 0, region?.bits ?? 0),
  },
};

export function crcHex(scope: CrcScope, value: number): string {
  return hex(value, Math.ceil(CRC_KINDS[scope].bits / 4));
}
