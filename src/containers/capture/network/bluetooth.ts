// This file joins the ACL packets of a Bluetooth log into L2CAP packets.

import { bigEndian, littleEndian } from '../../../bits/bytes.js';
import { detached, joinPayloads, type Payload, partOf, sentLength } from '../payload.js';
import { RecentEntries } from '../recent.js';
import { LINK_TYPE } from './link.js';

export interface L2capPacket {
  /** This number stands for the connection to one device. */
  handle: number;
  isReceived: boolean;
  channel: number;
  payload: Payload;
}

export interface AclPacket {
  isReceived: boolean;
  data: Payload;
}

const ACL_TYPE = 2;
/** BlueZ's monitor gives these opcodes to ACL packets. */
const MONITOR = { sent: 4, received: 5 };
/** In a log whose packets have no type, this flag marks commands and events. */
const NOT_DATA = 2;
export const ACL_HEADER_BYTES = 4;
export const L2CAP_HEADER_BYTES = 4;
const CONTINUATION = 1;
const MAX_UNFINISHED = 64;

type AclReader = (data: Payload, flags: number) => AclPacket | undefined;

const typed: AclReader = (data, flags) =>
  data.bytes[0] === ACL_TYPE ? { isReceived: (flags & 1) === 1, data: partOf(data, 1) } : undefined;

const monitored: AclReader = (data, flags) => {
  const opcode = flags & 0xffff;
  const isReceived = opcode === MONITOR.received;
  return isReceived || opcode === MONITOR.sent ? { isReceived, data } : undefined;
};

/** In pcap, the flags are a word before the packet. */
const withFlagsInside =
  (read: AclReader): AclReader =>
  (data) =>
    read(partOf(data, 4), bigEndian(data.bytes, 0, 4));

/** For each link type of Bluetooth, this returns the ACL packet in a captured one, if it is one. */
export const ACL_READERS: Readonly<Record<number, AclReader>> = {
  [LINK_TYPE.hci]: (data, flags) => (flags & NOT_DATA ? undefined : { isReceived: (flags & 1) === 1, data }),
  [LINK_TYPE.android]: typed,
  [LINK_TYPE.bluez]: monitored,
  [LINK_TYPE.hciWithDirection]: withFlagsInside(typed),
  [LINK_TYPE.linuxMonitor]: withFlagsInside(monitored),
};

export function continuesL2cap({ bytes }: Payload): boolean {
  return ((littleEndian(bytes, 0, 2) >> 12) & 3) === CONTINUATION;
}

export class L2capJoiner {
  readonly #unfinished = new RecentEntries<{ parts: Payload[]; left: number }>(MAX_UNFINISHED);

  /** Returns the L2CAP packet that this ACL packet completes, if any. One that lacks a part is dropped. */
  add({ isReceived, data }: AclPacket): L2capPacket | undefined {
    const handle = littleEndian(data.bytes, 0, 2) & 0x0fff;
    const key = `${handle} ${isReceived}`;
    const part = detached(partOf(data, ACL_HEADER_BYTES, ACL_HEADER_BYTES + littleEndian(data.bytes, 2, 2)));
    const packet = continuesL2cap(data)
      ? this.#unfinished.get(key)
      : this.#unfinished.set(key, { parts: [], left: L2CAP_HEADER_BYTES + littleEndian(part.bytes, 0, 2) });
    if (!packet || sentLength(part) === 0) return undefined;
    packet.parts.push(part);
    packet.left -= sentLength(part);
    if (packet.left > 0) return undefined;
    this.#unfinished.delete(key);
    if (packet.left < 0) return undefined;
    const whole = joinPayloads(packet.parts);
    return { handle, isReceived, channel: littleEndian(whole.bytes, 2, 2), payload: partOf(whole, L2CAP_HEADER_BYTES) };
  }
}
