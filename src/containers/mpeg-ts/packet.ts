// Transport packets: 188 bytes, perhaps with 4 more before each or 16 after.
import { byteAt } from '../../bits/bytes.js';

export const PACKET_BYTES = 188;
export const SYNC_BYTE = 0x47;
export const NULL_PID = 0x1fff;
export const LOCK_PACKETS = 5;
export const STRIDES = [188, 192, 204];

/** What the header of a packet says. */
export interface PacketHeader {
  hasError: boolean;
  startsUnit: boolean;
  isScrambled: boolean;
  /** Any step of the counter is in order. */
  isDiscontinuous: boolean;
  hasPayload: boolean;
  counter: number;
  /** Where the payload starts, from the sync byte. */
  payloadAt: number;
}

export function pidAt(bytes: Uint8Array, at: number): number {
  return ((byteAt(bytes, at + 1) & 0x1f) << 8) | byteAt(bytes, at + 2);
}

export function packetAt(bytes: Uint8Array, at: number): PacketHeader {
  const [flags, control] = [byteAt(bytes, at + 1), byteAt(bytes, at + 3)];
  const adaptation = control & 0x20 ? 1 + byteAt(bytes, at + 4) : 0;
  return {
    hasError: (flags & 0x80) !== 0 || adaptation > PACKET_BYTES - 4,
    startsUnit: (flags & 0x40) !== 0,
    isScrambled: (control & 0xc0) !== 0,
    isDiscontinuous: adaptation > 1 && (byteAt(bytes, at + 5) & 0x80) !== 0,
    hasPayload: (control & 0x10) !== 0,
    counter: control & 15,
    payloadAt: 4 + adaptation,
  };
}

/** Whether packets follow one another from `at`: five, or all that the bytes hold. */
function locksAt(bytes: Uint8Array, at: number, stride: number): boolean {
  if (at + PACKET_BYTES > bytes.length) return false;
  for (let next = at; next < Math.min(bytes.length - 3, at + LOCK_PACKETS * stride); next += stride) {
    // An adaptation_field_control of 0 is invalid, which rules out a run of the letter G.
    if (bytes[next] !== SYNC_BYTE || (byteAt(bytes, next + 3) & 0x30) === 0) return false;
  }
  return true;
}

/** The first place from `from` to before `to` where packets lock, or -1. */
export function findPackets(bytes: Uint8Array, stride: number, from: number, to: number): number {
  for (let at = from; at < to; at++) if (bytes[at] === SYNC_BYTE && locksAt(bytes, at, stride)) return at;
  return -1;
}
