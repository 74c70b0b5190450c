// A capture is an excerpt of a transfer. This file says what that means for the items that are read from it.

import { firstWhere } from '../../bits/column.js';
import type { Item } from '../../items/item.js';

/** The offsets of this many packets are remembered, which is far more than the reading ever lags behind. */
const REMEMBERED_PACKETS = 2 ** 20;

export class PacketNumbers {
  count = 0;
  readonly #offsets = new Float64Array(REMEMBERED_PACKETS);

  /** Takes the offset of the next packet's record. */
  add(offset: number): void {
    this.#offsets[this.count++ % REMEMBERED_PACKETS] = offset;
  }

  /** Returns the number of the packet that holds a byte. Wireshark counts them from 1. */
  at(offset: number): number | undefined {
    const forgotten = Math.max(0, this.count - REMEMBERED_PACKETS);
    const isLater = (at: number): boolean => (this.#offsets[(forgotten + at) % REMEMBERED_PACKETS] ?? 0) > offset;
    const passed = firstWhere(this.count - forgotten, isLater);
    return passed > 0 ? forgotten + passed : undefined;
  }
}

/** Gives an item its packet. Chunk markers and ICY metadata belong in a transfer, so only the titles are worth a word. */
export function asCaptured(item: Item, numbers: PacketNumbers): Item | undefined {
  item.packet = numbers.at(item.offset);
  if (item.kind === 'gap' && item.causedBy === 'capture-edge') item.evidence = undefined;
  if (item.kind !== 'event' || (item.code !== 'http-chunks' && item.code !== 'icy-metadata')) return item;
  return item.title ? { ...item, code: 'icy-title', length: 0 } : undefined;
}
