// A transport packet has 188 bytes. Some files add 4 bytes before each packet, or 16 after it.
import { byteAt } from '../../bits/bytes.js';

export const PACKET_BYTES = 188;
export const SYNC_BYTE = 0x47;
export const NULL_PID = 0x1fff;
/** This many sync bytes in a row show where the packets are. */
export const LOCK_PACKETS = 5;
/** A stride is the distance from one sync byte to the next. */
export const STRIDES = [188, 192, 204];

const HEADER_BYTES = 4;

// These masks select fields in the second byte of the header.
const TRANSPORT_ERROR = 0x80;
const PAYLOAD_UNIT_START = 0x40;

// These masks select fields in the fourth byte of the header.
const SCRAMBLING_CONTROL = 0xc0;
const HAS_ADAPTATION_FIELD = 0x20;
const HAS_PAYLOAD = 0x10;
export const COUNTER_MASK = 0x0f;

/** This is the discontinuity_indicator among the flags of the adaptation field. */
const DISCONTINUITY = 0x80;

/** These are the fields of a packet's header and adaptation field that demuxing needs. */
export interface PacketHeader {
  hasError: boolean;
  startsUnit: boolean;
  isScrambled: boolean;
  /** The discontinuity_indicator is set, so the continuity counter may jump. */
  isDiscontinuous: boolean;
  hasPayload: boolean;
  counter: number;
  /** The payload starts this many bytes after the start of the packet. */
  payloadAt: number;
}

export function pidAt(bytes: Uint8Array, at: number): number {
  return ((byteAt(bytes, at + 1) & 0x1f) << 8) | byteAt(bytes, at + 2);
}

export function flagsDiscontinuity(bytes: Uint8Array, at: number): boolean {
  const hasFlags = (byteAt(bytes, at + 3) & HAS_ADAPTATION_FIELD) !== 0 && byteAt(bytes, at + 4) > 0;
  return hasFlags && (byteAt(bytes, at + 5) & DISCONTINUITY) !== 0;
}

export function packetAt(bytes: Uint8Array, at: number): PacketHeader {
  const [flags, control] = [byteAt(bytes, at + 1), byteAt(bytes, at + 3)];
  const adaptation = control & HAS_ADAPTATION_FIELD ? 1 + byteAt(bytes, at + 4) : 0;
  return {
    hasError: (flags & TRANSPORT_ERROR) !== 0 || adaptation > PACKET_BYTES - HEADER_BYTES,
    startsUnit: (flags & PAYLOAD_UNIT_START) !== 0,
    isScrambled: (control & SCRAMBLING_CONTROL) !== 0,
    isDiscontinuous: flagsDiscontinuity(bytes, at),
    hasPayload: (control & HAS_PAYLOAD) !== 0,
    counter: control & COUNTER_MASK,
    payloadAt: HEADER_BYTES + adaptation,
  };
}

/** Says whether five packets, or as many as the bytes hold, follow one another from `at`. */
function locksAt(bytes: Uint8Array, at: number, stride: number): boolean {
  if (at + PACKET_BYTES > bytes.length) return false;
  for (let next = at; next < Math.min(bytes.length - 3, at + LOCK_PACKETS * stride); next += stride) {
    // An adaptation_field_control of 0 is invalid, which rules out a run of the letter G.
    if (bytes[next] !== SYNC_BYTE || (byteAt(bytes, next + 3) & (HAS_ADAPTATION_FIELD | HAS_PAYLOAD)) === 0)
      return false;
  }
  return true;
}

/** Returns the first position from `from` to before `to` where a run of packets starts, or -1. */
export function findPackets(bytes: Uint8Array, stride: number, from: number, to: number): number {
  for (let at = from; at < to; at++) if (bytes[at] === SYNC_BYTE && locksAt(bytes, at, stride)) return at;
  return -1;
}

/** Packets are sought this far into the head. */
const MAX_START = 64 * 1024;

export function packetGrid(head: Uint8Array): { start: number; stride: number } | undefined {
  const grids = STRIDES.map((stride) => {
    // Fewer than five packets count only at the very start.
    const limit = Math.min(
      MAX_START,
      Math.max(head.length - LOCK_PACKETS * stride, head.length > stride ? stride - PACKET_BYTES + 1 : 0),
    );
    return { start: findPackets(head, stride, 0, limit), stride };
  });
  return grids.filter(({ start }) => start >= 0).sort((a, b) => a.start - b.start)[0];
}
