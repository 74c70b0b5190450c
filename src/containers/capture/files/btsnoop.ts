// A btsnoop file is a Bluetooth log: a header, and then a record for each packet between the host and its controller.

import { bigEndian } from '../../../bits/bytes.js';
import { type CaptureSyntax, MAX_PACKET_BYTES, packetData } from './records.js';

const FILE_HEADER_BYTES = 16;
const RECORD_HEADER_BYTES = 24;

export function btsnoopSyntax(): CaptureSyntax {
  let linkType: number | undefined;
  return {
    lengthOf(head) {
      if (linkType === undefined) return FILE_HEADER_BYTES;
      const captured = bigEndian(head, 4, 4);
      return captured > MAX_PACKET_BYTES ? 0 : RECORD_HEADER_BYTES + captured;
    },
    read(record) {
      const { bytes } = record;
      if (linkType === undefined) {
        linkType = bigEndian(bytes, 12, 4);
        return undefined;
      }
      // The microseconds count from the year 0. Without their top bits they fit a number, and only differences matter.
      const seconds = bigEndian(bytes, 18, 6) / 1e6;
      const data = packetData(record, RECORD_HEADER_BYTES, bigEndian(bytes, 4, 4), bigEndian(bytes, 0, 4));
      return { linkType, seconds, flags: bigEndian(bytes, 8, 4), data };
    },
  };
}
