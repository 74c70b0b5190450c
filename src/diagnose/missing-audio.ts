// This file sums the frames that items say are missing.

import type { Item } from '../items/item.js';
import type { Missing } from '../items/missing.js';
import { rounded } from '../text/numbers.js';
import type { MissingAudio } from './report.js';

export class MissingCounter {
  readonly #limit: number;
  readonly #total: Missing = { frames: 0, seconds: 0, estimated: false };
  readonly #locations: MissingAudio['locations'] = [];
  #places = 0;

  /** Only the first `limit` places are listed. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  /** The sum is undefined if nothing is missing. */
  get sum(): MissingAudio | undefined {
    if (this.#places === 0) return undefined;
    return { ...withoutNoise(this.#total), count: this.#places, locations: [...this.#locations] };
  }

  add({ missing, index, offset, time, mediaSegment }: Item): void {
    if (!missing?.frames) return;
    const total = this.#total;
    total.frames += missing.frames;
    total.seconds += missing.seconds;
    total.estimated ||= missing.estimated;
    if (missing.lowerBound) total.lowerBound = true;
    if (++this.#places <= this.#limit)
      this.#locations.push({
        frame: index,
        offset,
        time: rounded(time, 6),
        ...(mediaSegment && { mediaSegment }),
        ...withoutNoise(missing),
      });
  }
}

function withoutNoise({ frames, seconds, estimated, lowerBound }: Missing): Missing {
  return { frames, seconds: rounded(seconds, 6), estimated, ...(lowerBound && { lowerBound }) };
}
