// A coverage is a choice of bits that an ADTS writer may have fed to its CRC. Only `standard` is right.
import { programLayout } from '../../aac/syntax/program-config-element.js';
import { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { concat } from '../../bits/bytes.js';
import { type Message, wholeBytes } from '../../crc/model.js';
import { ELEMENT_WINDOW } from '../../framings/adts/crc.js';
import { HEADER_BYTES } from '../../framings/adts/header.js';
import type { CrcCheck, Region } from '../../items/item.js';

export const COVERAGES = {
  standard: 'the standard bits',
  'standard-unaligned-pce': "the standard bits without the PCE's alignment bits",
  header: 'the header alone',
  payload: 'the payload alone',
  'header+payload': 'header and payload',
  'header+192': "the header and the payload's first 192 bits",
  'frame-zeros': 'the whole frame, with zeros in the CRC field',
  'frame-ones': 'the whole frame, with ones in the CRC field',
} as const;

export type Coverage = keyof typeof COVERAGES;

/** Says whether the coverage follows the elements, and so has a meaning for each CRC of a frame of several blocks. */
export function followsElements(coverage: Coverage): boolean {
  return coverage === 'standard' || coverage === 'standard-unaligned-pce';
}

export function coversPce({ regions }: CrcCheck): boolean {
  return regions.some(({ name }) => name === 'PCE');
}

/** Splits a PCE's region around its alignment bits. An ADTS block starts on a byte, so they end on one. */
function withoutAlignment(bytes: Uint8Array, region: Region): Region[] {
  if (region.name !== 'PCE') return [region];
  const reader = new BitReader(bytes);
  reader.skip('before_pce', region.bit);
  programLayout(reader);
  const comment = 8 * Math.ceil(reader.position / 8);
  return [
    { ...region, bits: reader.position - region.bit },
    { ...region, bit: comment, bits: region.bit + region.bits - comment },
  ];
}

export function regionMessage(bytes: Uint8Array, regions: readonly Region[]): Message {
  const writer = new BitWriter();
  for (const { bit, bits, padding } of regions) writer.copy(bytes, bit, bits).zeros(padding);
  return { bytes: writer.finish(), bits: writer.position };
}

export function coveredMessage(bytes: Uint8Array, check: CrcCheck, coverage: Coverage): Message {
  if (coverage === 'standard') return regionMessage(bytes, check.regions);
  if (coverage === 'standard-unaligned-pce') {
    return regionMessage(
      bytes,
      check.regions.flatMap((region) => withoutAlignment(bytes, region)),
    );
  }
  const field = check.bit >>> 3;
  const [header, payload] = [bytes.subarray(field - HEADER_BYTES, field), bytes.subarray(field + 2)];
  if (coverage === 'header') return wholeBytes(header);
  if (coverage === 'payload') return wholeBytes(payload);
  if (coverage === 'header+payload') return wholeBytes(concat([header, payload]));
  if (coverage !== 'header+192') {
    return wholeBytes(concat([header, new Uint8Array(2).fill(coverage === 'frame-ones' ? 0xff : 0), payload]));
  }
  const window = new Uint8Array(ELEMENT_WINDOW / 8);
  window.set(payload.subarray(0, window.length));
  return wholeBytes(concat([header, window]));
}
