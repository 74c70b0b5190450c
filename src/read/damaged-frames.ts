import type { Item } from '../items/item.js';

/** Damage is remembered per page of 2 ** PAGE_BITS frames, which keeps the memory for days of audio small. */
const PAGE_BITS = 2;

/** A first pass notes here where the damage is, so that a second can trust the other frames' headers. */
export class DamagedFrames {
  #pages = new Uint8Array(1024);

  add(item: Item): void {
    const isDamage =
      item.kind === 'frame' ? item.problems.length > 0 : item.kind === 'gap' || item.code === 'lost-packets';
    if (!isDamage) return;
    // A frame's CRC may lie with a neighbour.
    for (let index = Math.max(0, item.index - 1); index <= item.index + 1; index++) this.#mark(index);
  }

  /** Says whether the frame is clear of damage, so that its payload need not be parsed again. */
  isPlain(index: number): boolean {
    return !this.#pages[index >>> PAGE_BITS];
  }

  #mark(index: number): void {
    const [page, pages] = [index >>> PAGE_BITS, this.#pages];
    if (page >= pages.length) this.#pages = Uint8Array.from({ length: 2 * page }, (_, at) => pages[at] ?? 0);
    this.#pages[page] = 1;
  }
}
