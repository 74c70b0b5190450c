// An element may open with a CRC-32 of the rest of its content, which is that of zip with its low byte first.

import crc32 from 'crc/calculators/crc32';
import { littleEndian } from '../../bits/bytes.js';
import { type Element, elementAt, ID } from './ebml.js';

const CRC_BYTES = 4;

export function hasCrc(bytes: Uint8Array, { body }: Element): boolean {
  const first = elementAt(bytes, body);
  return first?.id === ID.CRC32 && first.end - first.body === CRC_BYTES;
}

/** Says whether the CRC-32 of an element that lies whole in the bytes holds. It is undefined if there is none. */
export function crcHolds(bytes: Uint8Array, element: Element): boolean | undefined {
  const field = hasCrc(bytes, element) && element.end <= bytes.length ? elementAt(bytes, element.body) : undefined;
  if (!field || field.end > element.end) return undefined;
  return crc32(bytes.subarray(field.end, element.end)) >>> 0 === littleEndian(bytes, field.body, CRC_BYTES);
}

export function nameOfElement(id: number): string {
  return Object.entries(ID).find(([, known]) => known === id)?.[0] ?? '';
}
