// These stages find what is repeated and what is missing. Each may hold items back, and none changes their order.

import type { Item } from '../../items/item.js';
import { HoleCounter } from './hole-counter.js';
import { RepeatFinder } from './repeats.js';
import { Timekeeper } from './timekeeper.js';

export interface ItemStage {
  add(item: Item): void;
  flush(): void;
}

/** Repeats go first, since they set the clock back. What the clock then leaves uncounted is estimated. */
export function lossStages(emit: (item: Item) => void, isLive: () => boolean): ItemStage {
  const holes = new HoleCounter(emit, isLive);
  const timekeeper = new Timekeeper((item) => holes.add(item));
  const repeats = new RepeatFinder((item) => timekeeper.add(item));
  return {
    add: (item) => repeats.add(item),
    flush: () => {
      for (const stage of [repeats, timekeeper, holes]) stage.flush();
    },
  };
}
