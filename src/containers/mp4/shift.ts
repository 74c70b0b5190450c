// An index may point beside its samples. The boxes suggest by how much, and samples that walk to their exact end prove it.

import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import { AAC_LC, type AudioConfig, hasElementIds, plainConfig, tableIndexFor } from '../../aac/config.js';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { BitReader } from '../../bits/bit-reader.js';
import { allZero } from '../../bits/bytes.js';
import { fetching, type Wait } from '../../items/fetching.js';
import type { TrackConfig } from '../../items/packet.js';
import type { RandomAccess } from '../../items/source.js';
import type { ShiftHints } from './shift-hints.js';

/** This is a sample as the index gives it. */
export interface Sample {
  offset: number;
  size: number;
  config: TrackConfig;
}

/** From the sample with the number `from` on, the samples lie `shift` bytes after their offsets. */
export interface ShiftChange {
  from: number;
  shift: number;
}

/** A shift is tried on this many samples at the end of a batch, and on as many again from all over it. */
const PROBES = 4;
/** Hardly any misplaced sample walks to its exact end, and two never do. */
const MIN_PROOFS = 2;
/** Samples up to this size are silent, and so alike that they also fit in each other's places. */
const MAX_SILENT_BYTES = 24;
/** No access unit of up to 48 channels is larger. */
const MAX_UNIT_BYTES = 48 * 768;
/** One search goes this far, and all searches in a file together go this many times as far. */
const MAX_SEARCH_BYTES = 32 * 1024;
const MAX_SEARCHES = 4;

export class ShiftFinder {
  readonly #file: RandomAccess;
  readonly #configs = new Map<TrackConfig, AudioConfig>();
  #triesLeft = MAX_SEARCHES * MAX_SEARCH_BYTES;

  constructor(file: RandomAccess) {
    this.#file = file;
  }

  canProve(config: TrackConfig): boolean {
    return hasElementIds(this.#configOf(config));
  }

  /** Returns the changes of the shift within a batch. A shift lasts, so one sample at the end vouches for all. */
  *changes(samples: readonly Sample[], current: number, suggest: () => ShiftHints): Generator<Wait, ShiftChange[]> {
    const tries = this.#triesLeft;
    return yield* fetching(() => {
      this.#triesLeft = tries;
      return this.#changes(samples, current, suggest);
    });
  }

  #changes(samples: readonly Sample[], current: number, suggest: () => ShiftHints): ShiftChange[] {
    const audible = samples.filter(({ size }) => size > MAX_SILENT_BYTES);
    const telling = audible.length > 0 ? audible : samples;
    const lastGood = telling.findLastIndex((sample) => this.fits(sample, current));
    if (lastGood === telling.length - 1) return [];

    const hints = suggest();
    const good = telling[lastGood];
    const floor = good ? good.offset + good.size + current : 0;
    const failing = telling.slice(lastGood + 1);
    const needed = Math.min(MIN_PROOFS, telling.length);
    const isProven = (shift: number): boolean => shift !== current && this.#proofs(failing, shift, floor) >= needed;
    const shift = hints.likely.find(isProven) ?? this.#search(failing, current, hints, isProven);
    if (shift === undefined) return [];

    const first = failing.find((sample) => sample.offset + shift >= floor && this.fits(sample, shift));
    const split = first ? samples.indexOf(first) : 0;
    const before = samples.slice(0, split);
    const earlier = this.#changes(before, current, suggest);
    const later = this.#changes(samples.slice(split), shift, suggest).map((change) => ({
      ...change,
      from: split + change.from,
    }));
    // The new shift also takes the samples that the one before it does not explain.
    const previous = earlier.at(-1)?.shift ?? current;
    const isExplained = (sample: Sample): boolean =>
      this.fits(sample, previous) && (sample.size > MAX_SILENT_BYTES || !this.fits(sample, shift));
    return [...earlier, { from: before.findLastIndex(isExplained) + 1, shift }, ...later];
  }

  /** Tries every shift in the range of the hints on one sample, those nearest to the current shift first. */
  #search(
    failing: readonly Sample[],
    current: number,
    { range }: ShiftHints,
    isProven: (shift: number) => boolean,
  ): number | undefined {
    const probe = failing[failing.length >>> 1];
    if (!range || !probe || failing.length < MIN_PROOFS || probe.size <= MAX_SILENT_BYTES) return undefined;
    const [lowest, highest] = range;
    const start = Math.max(lowest, Math.min(highest, current));
    const reach = Math.min(MAX_SEARCH_BYTES, Math.max(start - lowest, highest - start));
    for (let distance = 0; distance <= reach && this.#triesLeft-- > 0; distance++)
      for (const shift of [start - distance, start + distance])
        if (shift >= lowest && shift <= highest && this.fits(probe, shift) && isProven(shift)) return shift;
    return undefined;
  }

  /** Counts the probes that fit under a shift, among those that it keeps between `floor` and the end of the file. */
  #proofs(samples: readonly Sample[], shift: number, floor: number): number {
    const inside = samples.filter(
      ({ offset, size }) => offset + shift >= floor && offset + shift + size <= this.#file.size,
    );
    const step = Math.ceil(inside.length / PROBES);
    const probes = inside.filter((_, at) => at % step === 0 || at >= inside.length - PROBES);
    return probes.filter((sample) => this.fits(sample, shift)).length;
  }

  /** Says whether the sample walks to its exact end under this shift. */
  fits({ offset, size, config }: Sample, shift: number): boolean {
    const at = offset + shift;
    if (at < 0 || at + size > this.#file.size || size > MAX_UNIT_BYTES) return false;
    const bits = new BitReader(this.#file.read(at, size));
    const { fault, end, hasSpectrum } = rawDataBlock(bits, this.#configOf(config));
    // Some writers pad their samples with zeros.
    return !fault && (end === 8 * size || (hasSpectrum && allZero(bits.bytes, end >>> 3, size)));
  }

  #configOf(track: TrackConfig): AudioConfig {
    const { audioSpecificConfig: bytes, sampleRate = 0 } = track;
    const config =
      this.#configs.get(track) ??
      (bytes ? audioSpecificConfig(new BitReader(bytes), true) : plainConfig(AAC_LC, tableIndexFor(sampleRate), 0));
    this.#configs.set(track, config);
    return config;
  }
}
