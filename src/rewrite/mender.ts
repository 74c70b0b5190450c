import type { Item } from '../items/item.js';

/** A mender takes a stream's items, and writes the repaired stream. */
export interface Mender {
  /** This counts the frames whose audio was kept. */
  readonly frameCount: number;
  add(item: Item): void;
  flush(): void;
}
