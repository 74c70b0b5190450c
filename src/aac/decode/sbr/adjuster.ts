import type { Grid } from '../../sbr/values.js';
import { SBR_NOISE } from '../../tables/sbr-noise.js';
import { QMF_BANDS, ROW } from '../../transform/qmf.js';
import { edgesOf, type SbrEnvelopes } from './envelopes.js';
import { type Envelope, Gains } from './gains.js';
import type { SbrTables } from './tables.js';

// The adjuster gives the copied bands of one channel their envelopes, and adds noise and sinusoids.

const NOISE = Float64Array.from(SBR_NOISE);
const NOISE_MASK = NOISE.length / 2 - 1;
/** These weigh the amplitudes of a column and of the four before it. */
const SMOOTHING = [0.33333333333333, 0.30150283239582, 0.21816949906249, 0.11516383427084, 0.03183050093751];
const SMOOTHED_COLUMNS = SMOOTHING.length - 1;
/** A sinusoid turns by a quarter in each column. */
const COSINES = [1, 0, -1, 0];

export class EnvelopeAdjuster {
  readonly #columnsPerSlot: number;
  readonly #gains = new Gains();
  /** These hold the last columns' amplitudes of each band, the newest first. */
  readonly #pastGains = new Float64Array(QMF_BANDS * SMOOTHED_COLUMNS);
  readonly #pastNoise = new Float64Array(QMF_BANDS * SMOOTHED_COLUMNS);
  #hasPast = false;
  readonly #hasSinusoid = new Uint8Array(QMF_BANDS);
  #startsTransient = false;
  #noiseIndex = 0;
  #sinusoidIndex = 0;

  constructor(columnsPerSlot: number) {
    this.#columnsPerSlot = columnsPerSlot;
  }

  reset(): void {
    this.#noiseIndex = 0;
    this.#hasPast = false;
  }

  /** Adjusts the high bands of the matrix. Without one, it only keeps step with the frame. */
  run(
    matrix: Float64Array | undefined,
    tables: SbrTables,
    grid: Grid,
    levels: SbrEnvelopes,
    flags: readonly boolean[] | undefined,
  ): void {
    const { borders, envelopes, transient, noiseFloors, noiseSplit } = grid;
    for (let index = 0; index < envelopes; index++) {
      if (index === 0 || index === transient) this.#placeSinusoids(tables, flags, index >= transient);
      const envelope: Envelope = {
        from: borders[index]! * this.#columnsPerSlot,
        to: borders[index + 1]! * this.#columnsPerSlot,
        edges: edgesOf(tables, grid, index),
        isTransient: index === transient || (index === 0 && this.#startsTransient),
        levels,
        row: index * QMF_BANDS,
        noiseRow: noiseFloors > 1 && index >= noiseSplit ? QMF_BANDS : 0,
        hasSinusoid: this.#hasSinusoid,
      };
      if (matrix) this.#adjust(matrix, envelope, tables);
      const columns = envelope.to - envelope.from;
      this.#noiseIndex = (this.#noiseIndex + columns * (tables.k2 - tables.kx)) & NOISE_MASK;
      this.#sinusoidIndex = (this.#sinusoidIndex + columns) & 3;
    }
    this.#startsTransient = transient === envelopes;
  }

  /** A new sinusoid waits for the frame's transient, and one that was there goes on. */
  #placeSinusoids({ highEdges }: SbrTables, flags: readonly boolean[] | undefined, mayStart: boolean): void {
    const present = this.#hasSinusoid;
    for (let band = 0; band + 1 < highEdges.length; band++) {
      const middle = (highEdges[band]! + highEdges[band + 1]!) >> 1;
      const sounds = flags?.[band] === true && (mayStart || present[middle] === 1);
      for (let k = highEdges[band]!; k < highEdges[band + 1]!; k++) present[k] = sounds && k === middle ? 1 : 0;
    }
  }

  #adjust(matrix: Float64Array, envelope: Envelope, tables: SbrTables): void {
    const { kx, k2, header } = tables;
    const { from, to, isTransient } = envelope;
    const { gain, noise, sinusoid } = this.#gains;
    const isSmoothed = header.smoothingMode === 0;
    const width = k2 - kx;
    this.#gains.compute(matrix, envelope, tables);
    for (let k = kx; k < k2; k++) {
      const noiseShare = isTransient || sinusoid[k]! > 0 ? 0 : 1;
      const noiseIndex = this.#noiseIndex + 1 + k - kx;
      // From the fifth column on, the smoothing has only this envelope to look back on.
      const steady = isSmoothed ? Math.min(to, from + SMOOTHED_COLUMNS) : from;
      for (let column = from; column < steady; column++) {
        const smoothGain = this.#smoothed(this.#pastGains, k, gain[k]!);
        const smoothNoise = noiseShare * this.#smoothed(this.#pastNoise, k, noise[k]!);
        const at = k * ROW + 2 * column;
        scale(
          matrix,
          at,
          at + 2,
          isTransient ? gain[k]! : smoothGain,
          smoothNoise,
          noiseIndex + (column - from) * width,
          width,
        );
      }
      scale(
        matrix,
        k * ROW + 2 * steady,
        k * ROW + 2 * to,
        gain[k]!,
        noiseShare * noise[k]!,
        noiseIndex + (steady - from) * width,
        width,
      );
      if (sinusoid[k]! > 0) this.#addSinusoid(matrix, envelope, k, sinusoid[k]!);
    }
    this.#hasPast = isSmoothed;
  }

  /** Returns the smoothed amplitude of a band's next column, and adds the plain one to its past. */
  #smoothed(past: Float64Array, k: number, amplitude: number): number {
    const first = k * SMOOTHED_COLUMNS;
    if (!this.#hasPast) past.fill(amplitude, first, first + SMOOTHED_COLUMNS);
    let sum = SMOOTHING[0]! * amplitude;
    for (let age = SMOOTHED_COLUMNS; age > 0; age--) {
      sum += SMOOTHING[age]! * past[first + age - 1]!;
      past[first + age - 1] = age > 1 ? past[first + age - 2]! : amplitude;
    }
    return sum;
  }

  #addSinusoid(matrix: Float64Array, { from, to }: Envelope, k: number, amplitude: number): void {
    for (let column = from, phase = this.#sinusoidIndex; column < to; column++, phase++) {
      matrix[k * ROW + 2 * column]! += amplitude * COSINES[phase & 3]!;
      matrix[k * ROW + 2 * column + 1]! += (k & 1 ? -amplitude : amplitude) * COSINES[(phase + 3) & 3]!;
    }
  }
}

/** Scales a stretch of one band, and adds noise from every `step`-th entry of its table. */
function scale(
  matrix: Float64Array,
  start: number,
  end: number,
  gain: number,
  noise: number,
  noiseIndex: number,
  step: number,
): void {
  for (let at = start, index = noiseIndex; at < end; at += 2, index += step) {
    const entry = 2 * (index & NOISE_MASK);
    matrix[at] = gain * matrix[at]! + noise * NOISE[entry]!;
    matrix[at + 1] = gain * matrix[at + 1]! + noise * NOISE[entry + 1]!;
  }
}
