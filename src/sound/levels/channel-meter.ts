import { FULL_SCALE } from '../../aac/spectrum/scaling.js';
import { KWeighting } from './k-weighting.js';
import { PeakMeter } from './true-peak.js';

/** A sample of this size is at full scale, as nearly as coding leaves it. */
const CLIPPED = 0.99 * FULL_SCALE;
const SURROUND_WEIGHT = 1.41;

/** A channel meter sums up one channel, in steps and as a whole. Its energies are sums of squares. */
export class ChannelMeter {
  readonly speaker: string;
  readonly peaks = new PeakMeter();
  totalEnergy = 0;
  /** These three are of the current step. */
  energy = 0;
  weightedEnergy = 0;
  clippedSamples = 0;
  readonly #filter: KWeighting;
  readonly #weight: number;

  constructor(speaker: string, sampleRate: number) {
    this.speaker = speaker;
    this.#filter = new KWeighting(sampleRate);
    this.#weight = speaker === 'LFE' ? 0 : /^(side|back)/.test(speaker) ? SURROUND_WEIGHT : 1;
  }

  add(samples: Float64Array, from: number, to: number): void {
    let energy = 0;
    let clipped = 0;
    for (let n = from; n < to; n++) {
      energy += samples[n]! ** 2;
      if (Math.abs(samples[n]!) >= CLIPPED) clipped++;
    }
    this.energy += energy;
    this.totalEnergy += energy;
    this.clippedSamples += clipped;
    this.weightedEnergy += this.#weight * this.#filter.energy(samples, from, to);
    this.peaks.add(samples, from, to);
  }

  beginStep(): void {
    this.energy = this.weightedEnergy = this.clippedSamples = 0;
  }
}
