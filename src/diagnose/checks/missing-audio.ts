// This file sums the frames that items say are missing.

import type { Item } from '../../items/item.js';
import type { Missing } from '../../items/loss.js';
import { rounded } from '../../text/numbers.js';
import type { Check, CheckSetup } from '../check.js';
import type { MissingAudio } from '../report.js';

type Amount = Omit<Missing, 'basis'>;

export function checkMissing({ limit }: CheckSetup): Check {
  const counter = new MissingCounter(limit);
  return {
    addOther: (item) => counter.add(item),
    report({ facts }) {
      if (counter.sum) facts.missing = counter.sum;
    },
  };
}

export class MissingCounter {
  readonly #limit: number;
  #total: Amount | undefined;
  readonly #locations: MissingAudio['locations'] = [];
  #places = 0;

  /** Only the first `limit` places are listed. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  /** The sum is undefined if nothing is missing. */
  get sum(): MissingAudio | undefined {
    return this.#total && { ...withoutNoise(this.#total), count: this.#places, locations: [...this.#locations] };
  }

  add({ missing, index, offset, time, mediaSegment, packet }: Item): void {
    if (!missing) return;
    this.#total = this.#total ? sumOf(this.#total, missing) : missing;
    if (++this.#places <= this.#limit)
      this.#locations.push({
        frame: index,
        offset,
        time: rounded(time, 6),
        ...(mediaSegment && { mediaSegment }),
        ...(packet && { packet }),
        ...withoutNoise(missing),
        basis: missing.basis,
      });
  }
}

/** The sum is an estimate, or a lower bound, if either part is. */
function sumOf(a: Amount, b: Amount): Amount {
  return {
    frames: a.frames + b.frames,
    seconds: a.seconds + b.seconds,
    estimated: a.estimated || b.estimated,
    lowerBound: Boolean(a.lowerBound || b.lowerBound),
  };
}

function withoutNoise({ frames, seconds, estimated, lowerBound }: Amount): Amount {
  return { frames, seconds: rounded(seconds, 6), estimated, ...(lowerBound && { lowerBound }) };
}
