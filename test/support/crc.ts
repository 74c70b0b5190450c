// A CRC by the textbook, one bit at a time, and writers that use it wrongly.
import fc from 'fast-check';
import { itemsOf } from './items.js';
import { fixture } from './streams.js';

export const bitsOf = (bytes) => [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
const backwards = (bits) => [...bits].reverse().join('');
const reversed = (value) => Number.parseInt(backwards(value.toString(2).padStart(16, '0')), 2);

export function slowCrc({ poly, init, refin, refout, xorout }, bits) {
  let register = init;
  for (const bit of refin ? bits.replace(/.{1,8}/g, backwards) : bits) {
    register = ((register << 1) & 0xffff) ^ ((register >> 15) ^ Number(bit) ? poly : 0);
  }
  return (refout ? reversed(register) : register) ^ xorout;
}

export function stored(value, ordering) {
  let result = ordering.includes('inverted') ? value ^ 0xffff : value;
  if (ordering.includes('reversed')) result = reversed(result);
  return ordering.includes('swapped') ? ((result & 0xff) << 8) | (result >> 8) : result;
}

export const fromRecord = (model) => ({
  ...model,
  ...Object.fromEntries(['poly', 'init', 'xorout'].map((key) => [key, Number.parseInt(model[key], 16)])),
});

export const anyModel = fc.record({
  poly: fc
    .nat(0x7fff)
    .map((half) => 2 * half + 1)
    .filter((poly) => poly > 0x100),
  init: fc.nat(0xffff),
  refin: fc.boolean(),
  refout: fc.boolean(),
  xorout: fc.nat(0xffff),
});

export const CMS = { poly: 0x8005, init: 0xffff, refin: false, refout: false, xorout: 0 };

export function coveredBits({ bytes, crcChecks }, coverage) {
  const bits = bitsOf(bytes);
  const [header, payload] = [bits.slice(0, 56), bits.slice(72)];
  return {
    standard: crcChecks[0].regions
      .map((region) => bits.substr(region.bit, region.bits) + '0'.repeat(region.padding))
      .join(''),
    header,
    payload,
    'header+payload': header + payload,
    'header+192': header + payload.slice(0, 192).padEnd(192, '0'),
    'frame-zeros': header + '0'.repeat(16) + payload,
    'frame-ones': header + '1'.repeat(16) + payload,
  }[coverage];
}

/** Without the frames whose two CRC bytes are equal, which no swap would change. */
export const PROTECTED = (await itemsOf(fixture('lc-stereo-crc.aac')))
  .filter(({ bytes }) => bytes[7] !== bytes[8])
  .slice(0, 40);

/** The frames with the CRC that `write` gives for each. */
export function rewritten(write, frames = PROTECTED) {
  return frames.map((frame, index) => {
    const bytes = Buffer.from(frame.bytes);
    bytes.writeUInt16BE(write(frame, index), 7);
    return bytes;
  });
}

export const rightCrc = (frame) => Buffer.from(frame.bytes).readUInt16BE(7);
