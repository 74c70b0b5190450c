import type { Item } from '../stream/items.js';

/** Takes a stream's items, and writes the repaired stream. */
export interface Fold {
  /** Frames whose audio was kept. */
  readonly frameCount: number;
  add(item: Item): void;
  flush(): void;
}
