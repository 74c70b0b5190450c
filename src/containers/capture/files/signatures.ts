// These signatures open the three kinds of capture file.

import { bigEndian, littleEndian, spells } from '../../../bits/bytes.js';

/** Reads an unsigned number in a file's own byte order. */
export type ByteOrder = typeof bigEndian;

export const PCAP_MAGIC = { microseconds: 0xa1b2c3d4, nanoseconds: 0xa1b23c4d, longRecords: 0xa1b2cd34 };
export const SECTION_HEADER = 0x0a0d0d0a;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;

function orderThatReads(bytes: Uint8Array, at: number, magics: readonly number[]): ByteOrder | undefined {
  return [littleEndian, bigEndian].find((read) => magics.includes(read(bytes, at, 4)));
}

/** Returns the byte order of the pcap header that the bytes start with, if they do. */
export function pcapOrder(bytes: Uint8Array): ByteOrder | undefined {
  return orderThatReads(bytes, 0, Object.values(PCAP_MAGIC));
}

/** Returns the byte order of the pcapng section that the bytes start with, if they do. */
export function sectionOrder(bytes: Uint8Array): ByteOrder | undefined {
  return bigEndian(bytes, 0, 4) === SECTION_HEADER ? orderThatReads(bytes, 8, [BYTE_ORDER_MAGIC]) : undefined;
}

export function isBtsnoop(head: Uint8Array): boolean {
  return spells(head, 0, 'btsnoop\0');
}
