import type { Item } from '../items/item.js';

/** Takes a stream's items, and writes the repaired stream. */
export interface Mender {
  /** Frames whose audio was kept. */
  readonly frameCount: number;
  add(item: Item): void;
  flush(): void;
}
