// The timeline sums up the whole stream in a fixed number of bins, which widen as the stream grows.
import type { Severity } from '../../diagnose/report.js';
import type { Item } from '../../items/item.js';

const BINS = 4096;

export interface TimelineBin {
  bytes: number;
  seconds: number;
  errors: number;
  warnings: number;
  missingFrames: number;
  /** This is the sum of the powers of the frames whose level has been measured. */
  power: number;
  measuredFrames: number;
}

const emptyBin = (): TimelineBin => ({
  bytes: 0,
  seconds: 0,
  errors: 0,
  warnings: 0,
  missingFrames: 0,
  power: 0,
  measuredFrames: 0,
});

function merged(slices: readonly (TimelineBin | undefined)[]): TimelineBin {
  const sum = emptyBin();
  for (const key of Object.keys(sum) as (keyof TimelineBin)[])
    for (const slice of slices) sum[key] += slice?.[key] ?? 0;
  return sum;
}

export class Timeline {
  duration = 0;
  #bins: (TimelineBin | undefined)[] = [];
  #binSeconds = 1 / 1024;

  add(item: Item, severity: Severity): void {
    while (item.time >= BINS * this.#binSeconds) this.#widen();
    const at = Math.floor(item.time / this.#binSeconds);
    const bin = this.#bins[at] ?? emptyBin();
    this.#bins[at] = bin;
    if (severity === 'error') bin.errors++;
    if (severity === 'warning') bin.warnings++;
    bin.missingFrames += item.missing?.frames ?? 0;
    if (item.kind !== 'frame') return;
    bin.bytes += item.length;
    bin.seconds += item.duration;
    this.duration = item.time + item.duration;
  }

  /** Adds the power of a frame that has been added before. */
  addPower(time: number, power: number): void {
    const bin = this.#bins[Math.floor(time / this.#binSeconds)];
    if (!bin) return;
    bin.power += power;
    bin.measuredFrames++;
  }

  columnOf(time: number, columns: number): number {
    const start = Math.floor(time / this.#binSeconds) * this.#binSeconds;
    return this.duration && Math.min(columns - 1, Math.floor((start / this.duration) * columns));
  }

  slices(columns: number): TimelineBin[] {
    const groups = Array.from({ length: columns }, (): (TimelineBin | undefined)[] => []);
    this.#bins.forEach((bin, at) => {
      groups[this.columnOf(at * this.#binSeconds, columns)]?.push(bin);
    });
    return groups.map(merged);
  }

  #widen(): void {
    const bins = this.#bins;
    this.#bins = Array.from({ length: BINS / 2 }, (_, at) => merged(bins.slice(2 * at, 2 * at + 2)));
    this.#binSeconds *= 2;
  }
}
