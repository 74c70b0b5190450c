// The bytes of a TCP connection come in a window, where an event marks each hole and gives the number of bytes that it lacks.

import type { ByteWindow, Reader } from '../../../items/byte-window.js';
import type { TransportEvent } from '../../../items/transport-event.js';
import { count } from '../../../text/words.js';

/** Returns the next `length` bytes, or as many as have come before the next hole. */
export function beforeHole(input: ByteWindow, length: number): Uint8Array {
  const [hole] = input.events;
  return input.peek(hole ? Math.min(length, hole.position - input.position) : length);
}

/** Waits for the next `length` bytes. It returns fewer only at a hole or at the end. */
export function* upToHole(input: ByteWindow, length: number): Reader<Uint8Array> {
  while (!input.holds(length) && input.events.length === 0) yield;
  return beforeHole(input, length);
}

/** Drops all up to the next hole, and returns its event. At the end of the connection there is none. */
export function skipHole(input: ByteWindow): TransportEvent | undefined {
  input.advance(beforeHole(input, input.available).length);
  return input.events.shift()?.event;
}

export function holeEvent(bytes: number, offset: number, isSnapped: boolean): TransportEvent {
  const detail = `${count(bytes, 'byte')} of TCP ${isSnapped ? 'cut off' : 'not captured'}`;
  const code = isSnapped ? 'snapped-packets' : 'lost-packets';
  return { code, offset, length: 0, detail, evidence: [{ basis: 'counter', bytes }] };
}

export function bytesLackingAt({ evidence }: TransportEvent): number {
  return evidence?.[0]?.bytes ?? 0;
}
