// This file takes the header of the link layer off a packet.

import { bigEndian } from '../../../bits/bytes.js';
import type { CapturedPacket } from '../files/records.js';
import { type Payload, partOf } from '../payload.js';
import { UNREAD } from '../refusal.js';

/** Those above 1000 are the datalinks of btsnoop, and the others the link types of pcap. */
export const LINK_TYPE = {
  none: -1,
  bsdLoopback: 0,
  ethernet: 1,
  raw: 101,
  loopback: 108,
  cooked: 113,
  hciWithDirection: 201,
  ipv4: 228,
  ipv6: 229,
  linuxMonitor: 254,
  cooked2: 276,
  hci: 1001,
  android: 1002,
  bluez: 2001,
};

/** A link header has this length, and may name what follows it by an EtherType. */
const HEADERS: Readonly<Record<number, { length: number; typeAt?: number }>> = {
  [LINK_TYPE.ethernet]: { length: 14, typeAt: 12 },
  [LINK_TYPE.cooked]: { length: 16, typeAt: 14 },
  [LINK_TYPE.cooked2]: { length: 20, typeAt: 0 },
  [LINK_TYPE.bsdLoopback]: { length: 4 },
  [LINK_TYPE.loopback]: { length: 4 },
  [LINK_TYPE.raw]: { length: 0 },
  [LINK_TYPE.ipv4]: { length: 0 },
  [LINK_TYPE.ipv6]: { length: 0 },
};
const IP_TYPES = [0x0800, 0x86dd];
const VLAN_TYPES = [0x8100, 0x88a8];
const PPPOE_TYPE = 0x8864;
const PPPOE_BYTES = 8;
const WIFI_LINKS = [105, 119, 127, 163, 192];

/** Returns the IP packet in a captured one, if it holds any. */
export function ipPacketOf({ linkType, data }: CapturedPacket): Payload | undefined {
  const header = HEADERS[linkType];
  if (header?.typeAt === undefined) return header && partOf(data, header.length);
  let [at, type] = [header.length, bigEndian(data.bytes, header.typeAt, 2)];
  for (; VLAN_TYPES.includes(type); at += 4) type = bigEndian(data.bytes, at + 2, 2);
  if (type === PPPOE_TYPE) return partOf(data, at + PPPOE_BYTES);
  return IP_TYPES.includes(type) ? partOf(data, at) : undefined;
}

/** Names a link that carries no IP that can be read, or returns undefined for one that does. */
export function unreadLinkName(linkType: number): string | undefined {
  if (HEADERS[linkType] || linkType === LINK_TYPE.none) return undefined;
  return WIFI_LINKS.includes(linkType) ? UNREAD.wifi : `packets of link type ${linkType}`;
}
