// Wrappers and containers take bytes out of a stream. An offset map remembers where the remaining bytes came from.

/** From `position` on, bytes lie one after another from `offset` in the input as given. */
export interface Extent {
  position: number;
  offset: number;
}

export class OffsetMap {
  #extents: Extent[] = [{ position: 0, offset: 0 }];
  /** The extent that was last asked for. Questions never go back. */
  #current = 0;

  /** Nothing before `consumed` will be asked for again. */
  add(position: number, offset: number, consumed: number): void {
    this.offsetAt(consumed);
    const last = this.#extents.at(-1) as Extent;
    if (offset - position === last.offset - last.position) return;
    if (this.#current > 1024 && 2 * this.#current > this.#extents.length) {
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

  /** The extents that start inside a stretch, with positions counted from its start. Call `offsetAt(start)` first. */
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

/** Where a byte of an item lies in the input as given. */
export function offsetOfByte(
  { offset, extents }: { offset: number; extents?: readonly Extent[] | undefined },
  byte: number,
): number {
  const extent = extents?.findLast(({ position }) => position <= byte) ?? { position: 0, offset };
  return extent.offset + byte - extent.position;
}
