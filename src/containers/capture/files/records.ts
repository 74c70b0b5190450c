// Each kind of capture file is a chain of records, of which most hold one packet. This file follows the chain.

import type { ByteWindow, Reader } from '../../../items/byte-window.js';
import { CUT_OFF } from '../../../items/loss.js';
import type { TransportEvent } from '../../../items/transport-event.js';
import { discardRest } from '../discard.js';
import { type Payload, takePayload } from '../payload.js';

export interface CapturedPacket {
  linkType: number;
  /** The packet was captured at this time, in seconds, if the record says. */
  seconds: number | undefined;
  /** A Bluetooth log keeps the packet's kind and direction here. */
  flags?: number;
  data: Payload;
}

export interface CaptureSyntax {
  /** Returns the length of the record that starts with these bytes, or 0 if none can. */
  lengthOf(head: Uint8Array): number;
  /** Reads a whole record, and returns its packet if Wireshark counts it as one. */
  read(record: Payload): CapturedPacket | undefined;
}

/** Every record shows its length within this many bytes. */
const HEAD_BYTES = 12;
/** No packet is longer, even where the network card has merged many. */
export const MAX_PACKET_BYTES = 1024 * 1024;

/** Hands on every packet with its record's offset. Returns what is wrong with the end of the file, if anything is. */
export function* readCaptureFile(
  input: ByteWindow,
  syntax: CaptureSyntax,
  onPacket: (packet: CapturedPacket, offset: number) => void,
): Reader<TransportEvent | undefined> {
  for (;;) {
    while (!input.holds(HEAD_BYTES)) yield;
    if (input.available === 0) return undefined;
    const { offset } = input;
    const length = input.available < HEAD_BYTES ? HEAD_BYTES : syntax.lengthOf(input.peek(HEAD_BYTES));
    if (length === 0) return yield* unreadRest(input);
    while (!input.holds(length)) yield;
    if (input.available < length) {
      const detail = 'the capture ends inside a packet';
      return { code: 'truncated-frame', offset, length: input.available, detail, evidence: [CUT_OFF] };
    }
    const packet = syntax.read(takePayload(input, length));
    if (packet) onPacket(packet, offset);
  }
}

/** Nothing marks the start of a record, so none can be found after one whose length is wrong. */
function* unreadRest(input: ByteWindow): Reader<TransportEvent> {
  const { offset } = input;
  const length = yield* discardRest(input);
  const detail = 'no record of the capture can be read from here on';
  return { code: 'junk', offset, length, detail, evidence: [CUT_OFF] };
}

/** Returns the data of a packet of which `captured` bytes lie at `at` in its record, and `original` were sent. */
export function packetData(record: Payload, at: number, captured: number, original: number): Payload {
  const bytes = record.bytes.subarray(at, at + captured);
  return { bytes, offset: record.offset + at, snapped: Math.max(0, original - bytes.length) };
}
