// Spells small blocks bit by bit, as strings of 0 and 1, and frames them without the code under test.
import { bitsOf } from './crc.js';
import { join, withBits, withLength } from './streams.js';

export const bits = (value, width) => value.toString(2).padStart(width, '0');
export const packed = (text) =>
  Buffer.from(text.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));

/** A long window with one band, which is all zero unless it has intensity stereo. The gain tells frames apart. */
export function channel({ gain = 100, reserved = 0, prediction = '0', intensity, pulse, tnsOrder } = {}) {
  const info = `${reserved}000${bits(1, 6)}${prediction}`;
  const section = intensity ? `1111${bits(1, 5)}0` : `0000${bits(1, 5)}`;
  const pulses = pulse
    ? `1${bits(pulse.offsets.length - 1, 2)}${bits(pulse.sfb, 6)}${pulse.offsets.map((offset) => `${bits(offset, 5)}0001`).join('')}`
    : '0';
  const tns = tnsOrder ? `1010${bits(1, 6)}${bits(tnsOrder, 5)}00${'001'.repeat(tnsOrder)}` : '0';
  return `${bits(gain, 8)}${info}${section}${pulses}${tns}0`;
}

export const sce = (options, tag = 0) => `000${bits(tag, 4)}${channel(options)}`;
export const lfe = (options) => `0110000${channel(options)}`;
export const cpe = (first, second) => `00100000${channel(first)}${channel(second)}`;
export const block = (...elements) => packed(`${elements.join('')}111`);

export function fill(payloads) {
  const count = payloads.length / 8;
  return `110${count < 15 ? bits(count, 4) : `1111${bits(count - 14, 8)}`}${payloads}`;
}

/** All the framings here say 48000 Hz. */
export const configFor = (channels, objectType = 2) => `${bits(objectType, 5)}0011${bits(channels, 4)}000`;

export function adts(unit, channels = 1, objectType = 2) {
  const frame = join('\xff\xf1\x0c\x00\x00\x1f\xfc', unit);
  return withLength(withBits(withBits(frame, 16, 2, objectType - 1), 23, 3, channels));
}

export function loas(unit, channels = 1, hasConfig = true) {
  const mux = hasConfig ? `001${bits(0, 13)}${configFor(channels)}0001111111100` : '1';
  const length = '11111111'.repeat(Math.floor(unit.length / 255)) + bits(unit.length % 255, 8);
  const element = packed(mux + length + bitsOf(unit));
  return join(packed(bits(0x2b7, 11) + bits(element.length, 13)), element);
}
