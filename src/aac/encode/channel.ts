import type { IcsInfo } from '../syntax/coded-channel.js';
import type { View } from './analysis.js';
import { estimatedBits, sumOfRoots } from './estimate.js';
import { BLOCK_LENGTH } from './hearing.js';
import type { ChosenFilter } from './tns.js';

/** A channel has at most eight groups of 15 bands. */
export const MAX_BANDS = 120;

/**
 * This is one channel of the block that is being coded. Its lines lie in coded order: by group, then by band, and then by
 * window. So each band of a group is one run of lines, and the tools need not know the windows.
 */
export class Channel {
  readonly lines = new Float64Array(BLOCK_LENGTH);
  /** Each group has this many bands, of which `max_sfb` may leave out the last. */
  bandsPerGroup = 0;
  bandCount = 0;
  /** Band i has the lines from start i to just below start i + 1. */
  readonly starts = new Uint16Array(MAX_BANDS + 1);
  readonly weights = new Float64Array(MAX_BANDS);
  readonly roots = new Float64Array(MAX_BANDS);
  tns: ChosenFilter | undefined;

  /** These are set by quantising. A band of zeros has a peak of 0, and no scale factor of its own. */
  readonly quantised = new Int16Array(BLOCK_LENGTH);
  readonly magnitudes = new Int16Array(BLOCK_LENGTH);
  readonly peaks = new Uint16Array(MAX_BANDS);
  readonly scaleFactors = new Uint8Array(MAX_BANDS);
  readonly codebooks = new Uint8Array(MAX_BANDS);

  take({ lines, edges, weights, bands, windowLength }: View, { groups, maxSfb }: IcsInfo): void {
    let [band, at, first] = [0, 0, 0];
    for (const windows of groups) {
      for (let sfb = 0; sfb < maxSfb; sfb++, band++) {
        let weight = 0;
        for (let window = first; window < first + windows; window++) {
          const end = window * windowLength + edges[sfb + 1]!;
          for (let line = window * windowLength + edges[sfb]!; line < end; line++) this.lines[at++] = lines[line]!;
          weight += weights[window * bands + sfb]!;
        }
        this.starts[band + 1] = at;
        this.weights[band] = weight / windows;
        this.roots[band] = sumOfRoots(this.lines, this.starts[band]!, at);
      }
      first += windows;
    }
    this.bandsPerGroup = maxSfb;
    this.bandCount = band;
  }

  widthOf(band: number): number {
    return this.starts[band + 1]! - this.starts[band]!;
  }

  bandBits(band: number, price: number): number {
    return estimatedBits(this.roots[band]!, this.widthOf(band), this.weights[band]!, price);
  }

  estimatedBits(price: number): number {
    let bits = 0;
    for (let band = 0; band < this.bandCount; band++) bits += this.bandBits(band, price);
    return bits;
  }

  leaveOut(band: number): void {
    this.peaks[band] = 0;
    for (let line = this.starts[band]!; line < this.starts[band + 1]!; line++)
      this.quantised[line] = this.magnitudes[line] = 0;
  }

  /** Returns the least `max_sfb` that leaves out only zeros. */
  usedBands(): number {
    let used = 0;
    for (let band = 0; band < this.bandCount; band++)
      if (this.peaks[band]) used = Math.max(used, (band % this.bandsPerGroup) + 1);
    return used;
  }
}
