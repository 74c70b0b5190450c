// This file puts the segments of one direction of a TCP connection in order.

import { bigEndian, byteAt } from '../../../bits/bytes.js';
import { detached, type Payload, partOf, sentLength } from '../payload.js';

export interface TcpSegment {
  /** This is the number of the first byte of the data. */
  sequence: number;
  acknowledged: number | undefined;
  opens: boolean;
  closes: boolean;
  data: Payload;
}

export interface TcpReceiver {
  add(data: Payload): void;
  /** This many bytes are not in the capture. They belong before the byte at `offset`. */
  skip(length: number, offset: number, isSnapped: boolean): void;
  /** `isClosed` says that the sender ended the connection, and not the user the capture. */
  end(isClosed: boolean): void;
}

const MIN_HEADER_BYTES = 20;
const FLAG = { fin: 1, syn: 2, rst: 4, ack: 16 };
/** This much is held for a hole that may yet be filled. */
const MAX_HELD_BYTES = 4 * 1024 * 1024;
const MAX_HELD_SEGMENTS = 8192;
/** Bytes that the peer has acknowledged are not sent again, so the capture has missed them if they stay away this long. */
const MISSED_AFTER_SECONDS = 2;

/** Returns undefined for a reset, whose numbers mean nothing. */
export function tcpSegmentOf(payload: Payload): TcpSegment | undefined {
  const { bytes } = payload;
  const flags = byteAt(bytes, 13);
  if (bytes.length < MIN_HEADER_BYTES || flags & FLAG.rst) return undefined;
  const opens = (flags & FLAG.syn) !== 0;
  return {
    sequence: (bigEndian(bytes, 4, 4) + Number(opens)) >>> 0,
    acknowledged: flags & FLAG.ack ? bigEndian(bytes, 8, 4) : undefined,
    opens,
    closes: (flags & FLAG.fin) !== 0,
    data: partOf(payload, 4 * (byteAt(bytes, 12) >> 4)),
  };
}

export class TcpReassembler {
  /** The direction began with this sequence number, as far as the capture shows. */
  readonly firstSequence: number;
  heldBytes = 0;
  readonly #receiver: TcpReceiver;
  #next: number;
  /** These segments lie beyond a hole, in order. */
  readonly #held: (TcpSegment & { seconds: number })[] = [];
  #isOver = false;

  constructor(firstSequence: number, receiver: TcpReceiver) {
    this.firstSequence = firstSequence;
    this.#next = firstSequence;
    this.#receiver = receiver;
  }

  add(segment: TcpSegment, seconds: number): void {
    if (this.#isOver || (sentLength(segment.data) === 0 && !segment.closes)) return;
    const distance = this.#distanceTo(segment.sequence);
    if (distance <= 0) this.#take(segment);
    else {
      const at = this.#held.findLastIndex(({ sequence }) => this.#distanceTo(sequence) <= distance) + 1;
      this.#held.splice(at, 0, { ...segment, data: detached(segment.data), seconds });
      this.heldBytes += segment.data.bytes.length;
    }
    this.#release(() => this.heldBytes > MAX_HELD_BYTES || this.#held.length > MAX_HELD_SEGMENTS);
  }

  /** Is told that the peer has all bytes before this number. */
  acknowledge(acknowledged: number, now: number): void {
    this.#release(
      ({ sequence, seconds }) => ((acknowledged - sequence) | 0) >= 0 && now - seconds > MISSED_AFTER_SECONDS,
    );
  }

  /** Gives up on every hole. */
  flush(): void {
    this.#release(() => true);
  }

  end(isClosed = false): void {
    this.flush();
    if (!this.#isOver) this.#receiver.end(isClosed);
    this.#isOver = true;
  }

  #release(givesUp: (first: { sequence: number; seconds: number }) => boolean): void {
    for (let first = this.#held[0]; first; first = this.#held[0]) {
      const hole = this.#distanceTo(first.sequence);
      if (hole > 0 && !givesUp(first)) return;
      this.#held.shift();
      this.heldBytes -= first.data.bytes.length;
      if (hole > 0) {
        this.#receiver.skip(hole, first.data.offset, false);
        this.#next = first.sequence;
      }
      this.#take(first);
    }
  }

  /** Hands on what is new in a segment that starts at or before the next byte. */
  #take({ sequence, data, closes }: TcpSegment): void {
    const known = -this.#distanceTo(sequence);
    const fresh = known ? partOf(data, known) : data;
    if (fresh.bytes.length > 0) this.#receiver.add(fresh);
    if (fresh.snapped > 0) this.#receiver.skip(fresh.snapped, data.offset, true);
    this.#next = (this.#next + sentLength(fresh)) >>> 0;
    if (!closes || known > sentLength(data)) return;
    [this.#held.length, this.heldBytes] = [0, 0];
    this.end(true);
  }

  #distanceTo(sequence: number): number {
    return (sequence - this.#next) | 0;
  }
}
