// A pcap file is a header, and then a record for each packet. Files that were joined have a header each.

import { littleEndian } from '../../../bits/bytes.js';
import { type CaptureSyntax, MAX_PACKET_BYTES, packetData } from './records.js';
import { PCAP_MAGIC, pcapOrder } from './signatures.js';

const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;
/** The records of some routers, such as the FRITZ!Box, have a longer header. */
const LONG_HEADER_BYTES = 24;

export function pcapSyntax(): CaptureSyntax {
  let [read, linkType, headerBytes, ticksPerSecond] = [littleEndian, 0, RECORD_HEADER_BYTES, 1e6];
  let isFileHeader = false;
  return {
    lengthOf(head) {
      const captured = read(head, 8, 4);
      isFileHeader = pcapOrder(head) !== undefined;
      if (isFileHeader) return FILE_HEADER_BYTES;
      return captured > MAX_PACKET_BYTES ? 0 : headerBytes + captured;
    },
    read(record) {
      const { bytes } = record;
      if (!isFileHeader) {
        const seconds = read(bytes, 0, 4) + read(bytes, 4, 4) / ticksPerSecond;
        return { linkType, seconds, data: packetData(record, headerBytes, read(bytes, 8, 4), read(bytes, 12, 4)) };
      }
      read = pcapOrder(bytes) ?? read;
      const magic = read(bytes, 0, 4);
      linkType = read(bytes, 20, 4) & 0xffff;
      headerBytes = magic === PCAP_MAGIC.longRecords ? LONG_HEADER_BYTES : RECORD_HEADER_BYTES;
      ticksPerSecond = magic === PCAP_MAGIC.nanoseconds ? 1e9 : 1e6;
      return undefined;
    },
  };
}
