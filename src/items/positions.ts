// Wrappers and containers take bytes out of a stream. An offset map remembers where the remaining bytes came from.

/** An extent is a contiguous run of bytes. It starts at `position` here, and at `offset` in the original input. */
export interface Extent {
  position: number;
  offset: number;
}

/** Extents that were passed are dropped in batches, since shifting an array costs its length. */
const COMPACT_AFTER = 1024;

export class OffsetMap {
  #extents: Extent[] = [{ position: 0, offset: 0 }];
  /** This is the index of the extent that was last looked up. Look-ups only move forward. */
  #current = 0;

  /** Records that the byte at `position` came from `offset`. Extents before `consumed` may be dropped. */
  add(position: number, offset: number, consumed: number): void {
    this.offsetAt(consumed);
    const last = this.#extents.at(-1) as Extent;
    if (offset - position === last.offset - last.position) return;
    if (this.#current > COMPACT_AFTER && 2 * this.#current > this.#extents.length) {
      this.#extents = this.#extents.slice(this.#current);
      this.#current = 0;
    }
    this.#extents.push({ position, offset });
  }

  offsetAt(position: number): number {
    while ((this.#extents[this.#current + 1]?.position ?? Number.POSITIVE_INFINITY) <= position) this.#current++;
    const extent = this.#extents[this.#current] as Extent;
    return extent.offset + position - extent.position;
  }

  /**
   * Returns the extents that start inside a range, with positions counted from its start. Call `offsetAt(start)` first.
   */
  within(start: number, length: number): Extent[] | undefined {
    let inside: Extent[] | undefined;
    for (
      let at = this.#current + 1, extent = this.#extents[at];
      extent && extent.position < start + length;
      extent = this.#extents[++at]
    ) {
      inside ??= [];
      inside.push({ position: extent.position - start, offset: extent.offset });
    }
    return inside;
  }
}

/** Returns the offset of one byte of an item in the original input. */
export function offsetOfByte(
  { offset, extents }: { offset: number; extents?: readonly Extent[] | undefined },
  byte: number,
): number {
  const extent = extents?.findLast(({ position }) => position <= byte) ?? { position: 0, offset };
  return extent.offset + byte - extent.position;
}
