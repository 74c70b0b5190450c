// This file puts the packets of one RTP stream in order, drops copies, and finds those that are lost.

import { byteAt } from '../../../bits/bytes.js';
import type { EventCode, TransportEvent } from '../../../items/transport-event.js';
import { sentLength } from '../payload.js';
import { type RtpPacket, sequenceDistance } from './packet.js';

export interface OrderedPacket extends RtpPacket {
  /** This is the timestamp, counted from the stream's first and without wrapping around. */
  ticks: number;
  /** This many packets are absent just before this one. */
  lost: number;
  /** Those were cut by the snapshot length of their TCP segments, and not lost. */
  followsSnap: boolean;
}

interface HeldPacket {
  packet: RtpPacket;
  /** These events are told when the packet's turn has come, so that they stand at its place in the audio. */
  events: TransportEvent[];
}

/** A packet may come this many places late. */
const MAX_HELD = 512;
const MAX_HELD_EVENTS = 8;
/** The first packet to come may not be the first that was sent, so a stream starts after this much has come. */
const START = { seconds: 1, packets: 16 };
/** This many numbers are remembered, to tell a copy or a straggler from a sender that numbers afresh. */
const REMEMBERED = 4096;

export class RtpOrder {
  readonly #emit: (packet: OrderedPacket) => void;
  readonly #onEvent: (event: TransportEvent) => void;
  /** These packets wait for an earlier one, in order. */
  readonly #held: HeldPacket[] = [];
  /** This ring has the mark of each packet that was handed on, and NaN for each number that was given up. */
  readonly #marks = new Float64Array(REMEMBERED);
  /** This many numbers have been passed since the stream began, or began anew. */
  #passed = 0;
  /** Packets of other payload types have used these numbers, which are therefore no loss. */
  readonly #foreign = new Set<number>();
  #last: OrderedPacket | undefined;
  #firstSeconds: number | undefined;
  /** This packet fits nowhere, and the next will show whether the sender has begun anew. */
  #stranger: RtpPacket | undefined;

  constructor(emit: (packet: OrderedPacket) => void, onEvent: (event: TransportEvent) => void = () => {}) {
    this.#emit = emit;
    this.#onEvent = onEvent;
  }

  add(packet: RtpPacket): void {
    const [stranger, held, mark] = [this.#stranger, this.#held, markOf(packet)];
    const at = held.findLastIndex((other) => sequenceDistance(other.packet.sequence, packet.sequence) >= 0) + 1;
    const twin = held[at - 1]?.packet.sequence === packet.sequence ? held[at - 1] : undefined;
    const behind = this.#passed > 0 ? sequenceDistance(packet.sequence, this.#last?.sequence ?? 0) : -1;
    const isRemembered = behind >= 0 && behind < Math.min(this.#passed, REMEMBERED);
    const known = twin ? markOf(twin.packet) : isRemembered ? this.#marks[packet.sequence % REMEMBERED] : undefined;
    if (known === mark || (stranger?.sequence === packet.sequence && markOf(stranger) === mark)) {
      if (twin && twin.events.length < MAX_HELD_EVENTS) twin.events.push(orderEvent('duplicate-packets', packet));
      else this.#onEvent(orderEvent('duplicate-packets', packet));
    } else if (Number.isNaN(known)) this.#onEvent(orderEvent('reordered-packets', packet));
    else if (!twin && behind < 0) this.#hold(packet, at);
    else if (stranger) this.#restart([stranger, packet]);
    else this.#stranger = packet;
  }

  /** Is told of a number that a packet of another payload type has used. */
  skip(sequence: number): void {
    if (this.#foreign.size >= REMEMBERED) this.#foreign.clear();
    this.#foreign.add(sequence);
  }

  flush(): void {
    this.#dropStranger();
    this.#release(0);
  }

  #hold(packet: RtpPacket, at: number): void {
    const held = this.#held;
    this.#dropStranger();
    held.splice(at, 0, { packet, events: at < held.length ? [orderEvent('reordered-packets', packet)] : [] });
    this.#firstSeconds ??= packet.seconds;
    const mayStart = packet.seconds - this.#firstSeconds >= START.seconds && held.length >= START.packets;
    if (this.#passed > 0 || mayStart || held.length > MAX_HELD) this.#release(MAX_HELD);
  }

  #dropStranger(): void {
    const event = this.#stranger && orderEvent('reordered-packets', this.#stranger);
    if (event) this.#onEvent({ ...event, detail: `${event.detail} fits nowhere, and was dropped` });
    this.#stranger = undefined;
  }

  #restart(packets: readonly RtpPacket[]): void {
    this.#release(0);
    [this.#passed, this.#firstSeconds, this.#stranger] = [0, undefined, undefined];
    for (const packet of packets) this.add(packet);
  }

  /** Hands on the packets that are next, and those after a hole while more than `limit` wait. */
  #release(limit: number): void {
    for (let first = this.#held[0]; first; first = this.#held[0]) {
      const [{ packet, events }, last] = [first, this.#last];
      const skipped = last && this.#passed > 0 ? sequenceDistance(last.sequence, packet.sequence) - 1 : 0;
      const lost = skipped && skipped - this.#foreignBefore(packet, skipped);
      if (lost > 0 && this.#held.length <= limit) return;
      this.#held.shift();
      this.#pass(packet, skipped);
      const ticks = last ? last.ticks + ((packet.timestamp - last.timestamp) | 0) : 0;
      this.#last = { ...packet, ticks, lost, followsSnap: lost > 0 && packet.snaps !== last?.snaps };
      for (const event of events) this.#onEvent(event);
      this.#emit(this.#last);
    }
  }

  #foreignBefore({ sequence }: RtpPacket, skipped: number): number {
    const distances = [...this.#foreign].map((used) => sequenceDistance(used, sequence));
    return distances.filter((distance) => distance > 0 && distance <= skipped).length;
  }

  #pass(packet: RtpPacket, skipped: number): void {
    const { sequence } = packet;
    for (let back = Math.min(skipped, REMEMBERED); back > 0; back--)
      this.#marks[(sequence - back + REMEMBERED) % REMEMBERED] = Number.NaN;
    this.#marks[sequence % REMEMBERED] = markOf(packet);
    this.#passed += skipped + 1;
    // The numbers come around again, and are then no longer those of the foreign packets.
    for (const used of this.#foreign) if (sequenceDistance(used, sequence) >= 0) this.#foreign.delete(used);
  }
}

/** A sender that starts again may use the same numbers and timestamps, so a copy must also look the same. */
function markOf({ timestamp, payload }: RtpPacket): number {
  return timestamp * 2 ** 20 + (sentLength(payload) % 2 ** 12) * 2 ** 8 + byteAt(payload.bytes, 8);
}

function orderEvent(code: EventCode, { sequence, payload: { offset } }: RtpPacket): TransportEvent {
  return { code, offset, length: 0, detail: `sequence number ${sequence}` };
}
