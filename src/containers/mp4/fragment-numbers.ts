// Fragments are numbered in their header (mfhd), so a number that is skipped shows a fragment that is missing.

import { bigEndian } from '../../bits/bytes.js';
import type { RandomAccess } from '../../items/source.js';
import { type Box, boxAt, boxesIn } from './boxes.js';

/** Numbers that leap further than this come from another recording, or are damaged. */
const MAX_SKIPPED = 1000;

export class FragmentNumbers {
  readonly #file: RandomAccess;
  #last: number | undefined;
  #countsByOne = false;

  constructor(file: RandomAccess) {
    this.#file = file;
  }

  /** Returns how many fragments are missing before this one. It is to be given each fragment in turn. */
  skippedBefore(moof: Box): number {
    const number = this.#numberOf(moof);
    const step = number - (this.#last ?? number);
    // A track that was taken out of a file with several keeps every second or third number.
    const isSkip = step > 1 && step <= MAX_SKIPPED && (this.#countsByOne || this.#numberAfter(moof) === number + 1);
    this.#last = number;
    this.#countsByOne ||= step === 1;
    return isSkip ? step - 1 : 0;
  }

  #numberOf(moof: Box): number {
    const mfhd = boxAt(this.#file, moof, 'mfhd');
    return mfhd ? bigEndian(this.#file.read(mfhd.body + 4, 4), 0, 4) : 0;
  }

  #numberAfter({ end }: Box): number | undefined {
    for (const box of boxesIn(this.#file, { body: end, end: this.#file.size }))
      if (box.type === 'moof') return this.#numberOf(box);
    return undefined;
  }
}
