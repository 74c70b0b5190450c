// This file reads the header of an RTP packet.

import { bigEndian, byteAt } from '../../../bits/bytes.js';
import { detached, type Payload, partOf, sentLength } from '../payload.js';

export interface RtpPacket {
  payloadType: number;
  marker: boolean;
  sequence: number;
  timestamp: number;
  ssrc: number;
  payload: Payload;
  /** The packet was captured at this time. */
  seconds: number;
  /** This many segments of its TCP connection had been snapped by then. */
  snaps: number;
}

const HEADER_BYTES = 12;
const VERSION = 2;
const PADDING = 0x20;
const EXTENSION = 0x10;
const MARKER = 0x80;
/** RTCP has one of these in its second byte. */
const RTCP_TYPES = { first: 192, last: 223 };

/** RTCP has this version too. */
export function hasRtpVersion(bytes: Uint8Array, at: number): boolean {
  return byteAt(bytes, at) >> 6 === VERSION;
}

export function rtpPacketOf(data: Payload, seconds: number, snaps = 0): RtpPacket | undefined {
  const { bytes } = data;
  const [flags, type] = [byteAt(bytes, 0), byteAt(bytes, 1)];
  const isRtcp = type >= RTCP_TYPES.first && type <= RTCP_TYPES.last;
  if (bytes.length < HEADER_BYTES || !hasRtpVersion(bytes, 0) || isRtcp) return undefined;
  let from = HEADER_BYTES + 4 * (flags & 0x0f);
  if (flags & EXTENSION) from += 4 + 4 * bigEndian(bytes, from + 2, 2);
  const to = sentLength(data) - (flags & PADDING && !data.snapped ? byteAt(bytes, bytes.length - 1) : 0);
  if (from > sentLength(data)) return undefined;
  return {
    payloadType: type & ~MARKER,
    marker: (type & MARKER) !== 0,
    sequence: bigEndian(bytes, 2, 2),
    timestamp: bigEndian(bytes, 4, 4),
    ssrc: bigEndian(bytes, 8, 4),
    // SRTP encrypts the length of the padding, which may then exceed the packet.
    payload: partOf(data, from, to < from ? undefined : to),
    seconds,
    snaps,
  };
}

/** Returns a copy of the packet that can be kept. */
export function keptPacket(packet: RtpPacket): RtpPacket {
  return { ...packet, payload: detached(packet.payload) };
}

/** Returns how far one sequence number lies after another, by the shorter way around. */
export function sequenceDistance(from: number, to: number): number {
  return ((to - from) << 16) >> 16;
}
