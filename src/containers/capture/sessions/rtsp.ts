// This file reads one direction of an RTSP or SIP connection: its messages, and the RTP that RTSP interleaves with them.

import { bigEndian, byteAt, spells } from '../../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../../items/byte-window.js';
import type { TransportEvent } from '../../../items/transport-event.js';
import { type Payload, partOf, takePayload } from '../payload.js';
import { hasRtpVersion } from '../rtp/packet.js';
import { beforeHole, skipHole, upToHole } from './holes.js';
import { contentLengthOf, type MessageHeader, nextMessageHeader } from './message.js';

export interface RtspListener {
  message(header: MessageHeader, body: Uint8Array): void;
  packet(channel: number, payload: Payload): void;
  hole(event: TransportEvent): void;
}

/** An interleaved packet has a dollar sign, its channel and its length before it. */
const MARK = 0x24;
const PREFIX_BYTES = 4;
const MAX_BODY_BYTES = 64 * 1024;

export function* readRtsp(input: ByteWindow, listener: RtspListener): Reader {
  for (let inSync = false; ; ) {
    const prefix = yield* upToHole(input, PREFIX_BYTES);
    if (prefix.length < PREFIX_BYTES) {
      const hole = skipHole(input);
      if (!hole) return;
      listener.hole(hole);
      inSync = false;
    } else if (prefix[0] === MARK) inSync = yield* readPacket(input, listener, inSync);
    else inSync = yield* readMessage(input, listener);
  }
}

/** Reads an interleaved packet, or steps over a byte that only looks like the start of one. Says which it was. */
function* readPacket(input: ByteWindow, listener: RtspListener, inSync: boolean): Reader<boolean> {
  const length = packetLengthAt(input.peek(PREFIX_BYTES), 0);
  const bytes = yield* upToHole(input, length + (inSync ? 0 : PREFIX_BYTES + 1));
  const next = bytes.subarray(length);
  const leadsOn = next.length <= PREFIX_BYTES || opensPacket(next, 0) || spells(next, 0, 'RTSP/');
  if (bytes.length < length || !(inSync || (opensPacket(bytes, 0) && leadsOn))) {
    input.advance(1);
    return false;
  }
  listener.packet(byteAt(bytes, 1), partOf(takePayload(input, length), PREFIX_BYTES));
  return true;
}

/** Reads a message, or steps over the bytes before the next place where a message or a packet may start. */
function* readMessage(input: ByteWindow, listener: RtspListener): Reader<boolean> {
  const header = yield* nextMessageHeader(input);
  if (!header) {
    const bytes = beforeHole(input, input.available);
    const next = bytes.findIndex((byte, at) => at > 0 && (byte === MARK || bytes[at - 1] === 0x0a));
    input.advance(next < 0 ? bytes.length : next);
    return false;
  }
  const bytes = yield* upToHole(input, header.length + Math.min(contentLengthOf(header) ?? 0, MAX_BODY_BYTES));
  listener.message(header, bytes.subarray(header.length));
  input.advance(bytes.length);
  return true;
}

function packetLengthAt(bytes: Uint8Array, at: number): number {
  return PREFIX_BYTES + bigEndian(bytes, at + 2, 2);
}

function opensPacket(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === MARK && hasRtpVersion(bytes, at + PREFIX_BYTES);
}

/** Says whether three interleaved packets follow one another anywhere in the bytes, as in a connection that was joined late. */
export function holdsInterleaved(bytes: Uint8Array): boolean {
  const startsRun = (at: number, packets: number): boolean =>
    packets === 0 || (opensPacket(bytes, at) && startsRun(at + packetLengthAt(bytes, at), packets - 1));
  for (let at = bytes.indexOf(MARK); at >= 0; at = bytes.indexOf(MARK, at + 1)) if (startsRun(at, 3)) return true;
  return false;
}
