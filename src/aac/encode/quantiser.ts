import { gainOf, SF_OFFSET } from '../spectrum/scaling.js';
import { ESCAPE_VALUE } from '../syntax/spectrum-tables.js';
import { type Channel, MAX_BANDS } from './channel.js';
import { MAX_MAGNITUDE } from './codewords.js';
import { BLOCK_LENGTH } from './hearing.js';

// The quantiser rounds a line's magnitude to the power of 3/4, in steps that the scale factor sets.

export const MAX_SCALE_FACTOR = 255;

/** The nearest value would be had with 0.4054 and more. A line that is close to half a step is cheaper as a 0. */
const ROUNDING = 0.43;
const DEAD_ZONE = 0.67;
const INVERSE_STEPS = Float64Array.from({ length: MAX_SCALE_FACTOR + 1 }, (_, at) => gainOf(at - SF_OFFSET) ** -0.75);
const POWERS = Float64Array.from({ length: MAX_MAGNITUDE + 1 }, (_, magnitude) => magnitude * Math.cbrt(magnitude));

/** It takes one channel at a time, whose bands can then be tried with several scale factors. */
export class Quantiser {
  /** This is the squared error of each band if it is left out. */
  readonly energies = new Float64Array(MAX_BANDS);
  readonly #largest = new Float64Array(MAX_BANDS);
  readonly #compressed = new Float64Array(BLOCK_LENGTH);
  readonly #signs = new Int8Array(BLOCK_LENGTH);

  open({ lines, starts, bandCount }: Channel): void {
    const compressed = this.#compressed;
    const signs = this.#signs;
    for (let band = 0; band < bandCount; band++) {
      let energy = 0;
      let largest = 0;
      for (let line = starts[band]!, to = starts[band + 1]!; line < to; line++) {
        const magnitude = Math.abs(lines[line]!);
        compressed[line] = Math.sqrt(magnitude * Math.sqrt(magnitude));
        // Signs and sizes are as good as random, so these loops avoid branches on them.
        signs[line] = 1 - 2 * Number(lines[line]! < 0);
        energy += magnitude * magnitude;
        if (compressed[line]! > largest) largest = compressed[line]!;
      }
      this.energies[band] = energy;
      this.#largest[band] = largest;
    }
  }

  /** Returns the least scale factor with which the band's largest line can still be coded. */
  leastScaleFactor(band: number): number {
    return Math.max(0, Math.ceil(SF_OFFSET + (16 / 3) * Math.log2(this.#largest[band]! / MAX_MAGNITUDE)));
  }

  /** Sets the band's scale factor, values and peak, and returns the squared error. */
  quantise(channel: Channel, band: number, scaleFactor: number): number {
    const { lines, starts, quantised, magnitudes } = channel;
    const compressed = this.#compressed;
    const signs = this.#signs;
    const inverse = INVERSE_STEPS[scaleFactor]!;
    const gain = gainOf(scaleFactor - SF_OFFSET);
    let error = 0;
    for (let line = starts[band]!, to = starts[band + 1]!; line < to; line++) {
      const magnitude = roundedSteps(compressed[line]! * inverse);
      const miss = Math.abs(lines[line]!) - gain * POWERS[magnitude]!;
      error += miss * miss;
      quantised[line] = signs[line]! * magnitude;
      magnitudes[line] = Math.min(magnitude, ESCAPE_VALUE);
    }
    channel.scaleFactors[band] = scaleFactor;
    channel.peaks[band] = roundedSteps(this.#largest[band]! * inverse);
    return error;
  }
}

function roundedSteps(steps: number): number {
  return (steps + ROUNDING) & -Number(steps >= DEAD_ZONE);
}

/** Returns the scale factor that is expected to leave this squared error in each line. */
export function scaleFactorFor(error: number, meanRoot: number): number {
  return Math.round(SF_OFFSET + (8 / 3) * Math.log2((27 / 4) * (error / meanRoot)));
}
