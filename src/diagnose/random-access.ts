import type { Frame } from '../items/item.js';
import type { RandomAccessPoints } from './report.js';

/** This counts the frames of an xHE-AAC stream at which a decoder can start. */
export class RandomAccessCounter {
  /** The counts are undefined until an xHE-AAC frame has come. */
  counts: RandomAccessPoints | undefined;

  add({ frameTypes }: Frame): void {
    if (!frameTypes) return;
    this.counts ??= { independentFrames: 0, preRollFrames: 0 };
    for (const type of frameTypes) {
      if (type !== 'dependent') this.counts.independentFrames++;
      if (type === 'immediate-playout') this.counts.preRollFrames++;
    }
  }
}
