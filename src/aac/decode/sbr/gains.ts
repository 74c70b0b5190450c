import { QMF_BANDS, ROW } from '../../transform/qmf.js';
import type { SbrEnvelopes } from './envelopes.js';
import type { SbrTables } from './tables.js';

// This file finds what brings each copied band to the energy of its envelope: a gain, added noise, and a sinusoid.

/** The limit on a gain, over the mean gain of its limiter band, is indexed by `bs_limiter_gains`. */
const LIMITER_GAINS = [0.70795, 1, 1.41254, 1e10];
const MAX_GAIN = 1e5;
const MAX_BOOST = 1.584893192;
const EPSILON = 1e-12;

/** This is one envelope of one channel. Its arrays have a value for each QMF band, from `row` or `noiseRow` on. */
export interface Envelope {
  /** The envelope has the columns from `from` to just below `to`. */
  from: number;
  to: number;
  edges: readonly number[];
  isTransient: boolean;
  levels: SbrEnvelopes;
  row: number;
  noiseRow: number;
  hasSinusoid: Uint8Array;
}

/** The arrays have an amplitude for each QMF band. */
export class Gains {
  readonly gain = new Float64Array(QMF_BANDS);
  readonly noise = new Float64Array(QMF_BANDS);
  readonly sinusoid = new Float64Array(QMF_BANDS);
  /** This is the energy that each band has before it is adjusted. */
  readonly #current = new Float64Array(QMF_BANDS);

  compute(matrix: Float64Array, envelope: Envelope, { header, limiterEdges, k2 }: SbrTables): void {
    const { edges } = envelope;
    for (let band = 0; band + 1 < edges.length; band++) {
      this.#measure(matrix, envelope, edges[band]!, edges[band + 1]!, header.interpolFreq === 1);
      this.#aim(envelope, edges[band]!, edges[band + 1]!);
    }
    for (let band = 0; band + 1 < limiterEdges.length; band++)
      this.#limit(envelope, limiterEdges[band]!, limiterEdges[band + 1]!, LIMITER_GAINS[header.limiterGains]!);
    // The bands of a last patch that was dropped may lie in no limiter band.
    for (let k = limiterEdges.at(-1)!; k < k2; k++) this.gain[k] = this.noise[k] = this.sinusoid[k] = 0;
  }

  #measure(matrix: Float64Array, { from, to }: Envelope, lower: number, upper: number, isEachApart: boolean): void {
    let total = 0;
    for (let k = lower; k < upper; k++) {
      let sum = 0;
      for (let at = k * ROW + 2 * from; at < k * ROW + 2 * to; at += 2) sum += matrix[at]! ** 2 + matrix[at + 1]! ** 2;
      total += this.#current[k] = sum / (to - from);
    }
    if (!isEachApart) this.#current.fill(total / (upper - lower), lower, upper);
  }

  /** Leaves the three as energies, which the limiter turns into amplitudes. */
  #aim({ levels, row, noiseRow, hasSinusoid, isTransient }: Envelope, lower: number, upper: number): void {
    let isTonal = false;
    for (let k = lower; k < upper; k++) isTonal ||= hasSinusoid[k] === 1;
    for (let k = lower; k < upper; k++) {
      const energy = levels.energies[row + k]!;
      const floor = levels.noiseFloors[noiseRow + k]!;
      const tonal = energy / (1 + floor);
      this.noise[k] = tonal * floor;
      this.sinusoid[k] = hasSinusoid[k] ? tonal : 0;
      this.gain[k] = (isTonal ? tonal * floor : isTransient ? energy : tonal) / (1 + this.#current[k]!);
    }
  }

  /** Keeps a gain from lifting a nearly empty band, and then makes up for the energy that this costs. */
  #limit({ levels, row, isTransient }: Envelope, lower: number, upper: number, limit: number): void {
    const { gain, noise, sinusoid } = this;
    const current = this.#current;
    let wanted = EPSILON;
    let present = EPSILON;
    for (let k = lower; k < upper; k++) {
      wanted += levels.energies[row + k]!;
      present += current[k]!;
    }
    const maxGain = Math.min(MAX_GAIN ** 2, (limit * limit * wanted) / present);
    let reached = EPSILON;
    for (let k = lower; k < upper; k++) {
      if (gain[k]! > maxGain) {
        noise[k]! *= maxGain / gain[k]!;
        gain[k] = maxGain;
      }
      reached += current[k]! * gain[k]! + (sinusoid[k]! || (isTransient ? 0 : noise[k]!));
    }
    const boost = Math.min(MAX_BOOST ** 2, wanted / reached);
    for (let k = lower; k < upper; k++) {
      gain[k] = Math.sqrt(boost * gain[k]!);
      noise[k] = Math.sqrt(boost * noise[k]!);
      sinusoid[k] = Math.sqrt(boost * sinusoid[k]!);
    }
  }
}
