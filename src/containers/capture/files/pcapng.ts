// A pcapng file is a chain of blocks. Each section has its own byte order, and numbers its interfaces afresh.

import { byteAt, littleEndian } from '../../../bits/bytes.js';
import { LINK_TYPE } from '../network/link.js';
import { type CaptureSyntax, MAX_PACKET_BYTES, packetData } from './records.js';
import { type ByteOrder, SECTION_HEADER, sectionOrder } from './signatures.js';

interface Interface {
  linkType: number;
  ticksPerSecond: number;
}

const BLOCK = { interface: 1, oldPacket: 2, simplePacket: 3, packet: 6 };
/** Wireshark gives a number to these blocks too: an entry of the systemd journal, and two kinds of custom block. */
const NUMBERED_BLOCKS = [9, 0xbad, 0x40000bad];
const NO_INTERFACE: Interface = { linkType: LINK_TYPE.none, ticksPerSecond: 1 };
/** A block has its type and its length before the body, and the length again after it. */
const MIN_BLOCK_BYTES = 12;
const MAX_BLOCK_BYTES = 16 * MAX_PACKET_BYTES;
const MAX_INTERFACES = 4096;
const TIME_UNIT_OPTION = 9;
const POWER_OF_TWO = 0x80;

export function pcapngSyntax(): CaptureSyntax {
  let read = littleEndian;
  let interfaces: Interface[] = [];
  return {
    lengthOf(head) {
      read = sectionOrder(head) ?? read;
      const length = read(head, 4, 4);
      return length >= MIN_BLOCK_BYTES && length <= MAX_BLOCK_BYTES && length % 4 === 0 ? length : 0;
    },
    read(block) {
      const { bytes } = block;
      const type = read(bytes, 0, 4);
      if (type === SECTION_HEADER) interfaces = [];
      if (type === BLOCK.interface && interfaces.length < MAX_INTERFACES) interfaces.push(interfaceOf(bytes, read));
      if (type === BLOCK.packet || type === BLOCK.oldPacket) {
        const { linkType, ticksPerSecond } = interfaces[read(bytes, 8, type === BLOCK.packet ? 4 : 2)] ?? NO_INTERFACE;
        const seconds = (read(bytes, 12, 4) * 2 ** 32 + read(bytes, 16, 4)) / ticksPerSecond;
        return { linkType, seconds, data: packetData(block, 28, read(bytes, 20, 4), read(bytes, 24, 4)) };
      }
      if (type !== BLOCK.simplePacket && !NUMBERED_BLOCKS.includes(type)) return undefined;
      const { linkType } = (type === BLOCK.simplePacket && interfaces[0]) || NO_INTERFACE;
      const original = read(bytes, 8, 4);
      const captured = Math.min(original, bytes.length - MIN_BLOCK_BYTES - 4);
      return { linkType, seconds: undefined, data: packetData(block, 12, captured, original) };
    },
  };
}

function interfaceOf(block: Uint8Array, read: ByteOrder): Interface {
  let unit = 6;
  for (let at = 16; at + 8 < block.length; at += 4 + 4 * Math.ceil(read(block, at + 2, 2) / 4))
    if (read(block, at, 2) === TIME_UNIT_OPTION) unit = byteAt(block, at + 4);
  return { linkType: read(block, 8, 2), ticksPerSecond: unit & POWER_OF_TWO ? 2 ** (unit - POWER_OF_TWO) : 10 ** unit };
}
