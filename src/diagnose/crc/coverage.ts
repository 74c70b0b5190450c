import type { CrcCheck } from '../../items/item.js';

// A coverage is a choice of bits that an ADTS writer may have fed to its CRC. Only `standard` is right.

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

/** These coverages do not follow the elements, and so have no meaning in a frame of several blocks. */
export type ByteRange = Exclude<Coverage, 'standard' | 'standard-unaligned-pce'>;

export function followsElements(coverage: Coverage): boolean {
  return coverage === 'standard' || coverage === 'standard-unaligned-pce';
}

export function coversPce({ regions }: CrcCheck): boolean {
  return regions.some(({ name }) => name === 'PCE');
}
