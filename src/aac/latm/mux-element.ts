// This file finds the access units in an AudioMuxElement by their lengths alone, without reading them.

import { BitReader } from '../../bits/bit-reader.js';
import { count } from '../../text/words.js';
import { type MuxConfig, streamMuxConfig } from './mux-config.js';

export interface MuxElement {
  /** This is the element's own config, or else the one in force, if there is any yet. */
  mux: MuxConfig | undefined;
  units: { bit: number; bits: number }[];
  /** The element has this many bytes. */
  length: number;
}

/** Nearly every stream has one unit an element and no other data. */
export const USUAL_MUX = { audioMuxVersion: 0, units: 1, otherDataBits: 0, isSupported: true };

export function payloadLengthInfo(bits: BitReader): number {
  const start = bits.position;
  let length = 0;
  for (let step = 255; step === 255; length += step) step = bits.read(8);
  bits.span('PayloadLengthInfo', start, bits.tree && count(length, 'byte'));
  return length;
}

/** Returns the element that the bytes start with, or undefined if it is not whole. `last` is the config in force. */
export function muxElementAt(bytes: Uint8Array, last: MuxConfig | undefined): MuxElement | undefined {
  const bits = new BitReader(bytes);
  const mux = bits.read(1) ? last : streamMuxConfig(bits, last);
  const { units: unitCount, otherDataBits, isSupported } = mux ?? USUAL_MUX;
  const units: MuxElement['units'] = [];
  while (isSupported && units.length < unitCount && !bits.fault) {
    const length = 8 * payloadLengthInfo(bits);
    units.push({ bit: bits.position, bits: length });
    bits.seek(bits.position + length);
  }
  bits.seek(bits.position + otherDataBits);
  return isSupported && !bits.fault ? { mux, units, length: Math.ceil(bits.position / 8) } : undefined;
}
