// An index may point beside its samples. The boxes suggest by how much, and samples that walk to their exact end prove it.

import type { RandomAccess } from '../../items/source.js';
import { MAX_SILENT_BYTES, type Prover, type Sample } from './prover.js';
import type { ShiftHints } from './shift-hints.js';

/** From the sample with the number `from` on, the samples lie `shift` bytes after their offsets. */
export interface ShiftChange {
  from: number;
  shift: number;
}

/** A shift is tried on this many samples at the end of a batch, and on as many again from all over it. */
const PROBES = 4;
/** Hardly any misplaced sample walks to its exact end, and two never do. */
const MIN_PROOFS = 2;

export class ShiftFinder {
  readonly #file: RandomAccess;
  readonly #prover: Prover;

  constructor(file: RandomAccess, prover: Prover) {
    this.#file = file;
    this.#prover = prover;
  }

  /** Returns the changes of the shift within a batch. A shift lasts, so one sample at the end vouches for all. */
  changes(samples: readonly Sample[], current: number, suggest: () => ShiftHints): ShiftChange[] {
    const audible = samples.filter(({ size }) => size > MAX_SILENT_BYTES);
    const telling = audible.length > 0 ? audible : samples;
    const lastGood = telling.findLastIndex((sample) => this.#prover.fits(sample, current));
    if (lastGood === telling.length - 1) return [];

    const hints = suggest();
    const good = telling[lastGood];
    const floor = good ? good.offset + good.size + current : 0;
    const failing = telling.slice(lastGood + 1);
    const needed = Math.min(MIN_PROOFS, telling.length);
    const isProven = (shift: number): boolean => shift !== current && this.#proofs(failing, shift, floor) >= needed;
    const shift = hints.likely.find(isProven);
    if (shift === undefined) return [];

    const first = failing.find((sample) => sample.offset + shift >= floor && this.#prover.fits(sample, shift));
    const split = first ? samples.indexOf(first) : 0;
    const before = samples.slice(0, split);
    const earlier = this.changes(before, current, suggest);
    const later = this.changes(samples.slice(split), shift, suggest).map((change) => ({
      ...change,
      from: split + change.from,
    }));
    // The new shift also takes the samples that the one before it does not explain.
    const previous = earlier.at(-1)?.shift ?? current;
    const isExplained = (sample: Sample): boolean =>
      this.#prover.fits(sample, previous) && (sample.size > MAX_SILENT_BYTES || !this.#prover.fits(sample, shift));
    return [...earlier, { from: before.findLastIndex(isExplained) + 1, shift }, ...later];
  }

  /** Counts the probes that fit under a shift, among those that it keeps between `floor` and the end of the file. */
  #proofs(samples: readonly Sample[], shift: number, floor: number): number {
    const inside = samples.filter(
      ({ offset, size }) => offset + shift >= floor && offset + shift + size <= this.#file.size,
    );
    const step = Math.ceil(inside.length / PROBES);
    const probes = inside.filter((_, at) => at % step === 0 || at >= inside.length - PROBES);
    return probes.filter((sample) => this.#prover.fits(sample, shift)).length;
  }
}
