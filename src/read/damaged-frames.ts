import { Column } from '../bits/column.js';
import type { Item } from '../items/item.js';

/** A first pass notes here where the damage is, so that a second can trust the other frames' headers. */
export class DamagedFrames {
  readonly #marks = new Column(Uint8Array);

  /** A repeat may show only in SBR data, which cannot be read without the headers of earlier frames. */
  #hasRepeat = false;

  add(item: Item): void {
    this.#hasRepeat ||= item.isRepeat === true;
    const isDamage =
      item.kind === 'frame' ? item.problems.length > 0 : item.kind === 'gap' || item.code === 'lost-packets';
    if (!isDamage) return;
    // A frame's CRC may lie with a neighbour.
    for (let index = Math.max(0, item.index - 1); index <= item.index + 1; index++) this.#marks.set(index, 1);
  }

  /** Says whether the frame is clear of damage, so that its payload need not be parsed again. */
  isPlain(index: number): boolean {
    return !this.#hasRepeat && !this.#marks.at(index);
  }
}
