// The packets that share a timestamp hold whole units between them. This file gathers such groups, and takes the units out.

import { sentLength } from '../payload.js';
import type { OrderedPacket } from './order.js';
import type { Unpack, Unpacked } from './packing.js';

export interface PacketGroup {
  first: OrderedPacket;
  last: OrderedPacket;
  /** This is undefined if the packets do not add up to units. */
  unpacked: Unpacked | undefined;
  /** A packet of the group may be absent, since it lies next to a loss or at an end of the capture. */
  mayLackStart: boolean;
  mayLackEnd: boolean;
  /** A loss comes right after the group. */
  precedesLoss: boolean;
}

/** No unit is split over more packets. */
const MAX_PACKETS = 256;

export class Assembler {
  readonly #unpack: Unpack;
  readonly #emit: (group: PacketGroup) => void;
  #packets: OrderedPacket[] = [];
  #isFirst = true;

  constructor(unpack: Unpack, emit: (group: PacketGroup) => void) {
    this.#unpack = unpack;
    this.#emit = emit;
  }

  /** Some senders never set the marker, and some set it on every fragment, so it ends only a group that adds up. */
  add(packet: OrderedPacket): void {
    const isLoss = packet.lost > 0;
    if (isLoss || packet.ticks !== this.#packets[0]?.ticks || this.#packets.length >= MAX_PACKETS)
      this.#close(this.#tryUnpack(), isLoss, isLoss);
    // An empty packet only keeps the connection alive, but the loss before it must still be told.
    if (sentLength(packet.payload) > 0 || isLoss) this.#packets.push(packet);
    const unpacked = packet.marker ? this.#tryUnpack() : undefined;
    if (unpacked) this.#close(unpacked, false, false);
  }

  end(): void {
    this.#close(this.#tryUnpack(), true, false);
  }

  #tryUnpack(): Unpacked | undefined {
    const payloads = this.#packets.map(({ payload }) => payload);
    if (payloads.length === 0) return undefined;
    return (
      this.#unpack(payloads) ?? (payloads.some(({ snapped }) => snapped > 0) ? { units: [], snapped: 1 } : undefined)
    );
  }

  #close(unpacked: Unpacked | undefined, isInterrupted: boolean, precedesLoss: boolean): void {
    const [first, last] = [this.#packets[0], this.#packets.at(-1)];
    if (!first || !last) return;
    const [mayLackStart, mayLackEnd] = [this.#isFirst || first.lost > 0, isInterrupted && !last.marker];
    [this.#packets, this.#isFirst] = [[], false];
    this.#emit({ first, last, unpacked, mayLackStart, mayLackEnd, precedesLoss });
  }
}
