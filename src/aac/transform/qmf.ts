import { LOW_DELAY_QMF_WINDOW, QMF_WINDOW } from '../tables/qmf-windows.js';
import { Fft, phasors } from './fft.js';

// The QMF banks of SBR turn samples into columns of complex bands, and back. Each column takes one small FFT.

/** A matrix has a row for each band, which holds one complex value after another. Rows start this far apart. */
export const ROW = 80;
export const QMF_BANDS = 64;
export const CORE_BANDS = 32;
/** The prototype spans this many columns. */
const TAPS = 10;

/** A design gives the prototype, and the phase offsets of the banks in samples. */
export interface QmfDesign {
  window: readonly number[];
  /** Returns a tap of the prototype for 32 bands, given the two that it stands for. */
  halved(even: number, odd: number): number;
  analysisPhase: number;
  /** These are indexed by the number of bands. */
  synthesisPhases: Readonly<Record<number, number>>;
}

export const PLAIN_QMF: QmfDesign = {
  window: QMF_WINDOW,
  halved: (even) => even,
  analysisPhase: 0.25,
  synthesisPhases: { 32: 63.75, 64: 127.5 },
};

export const LOW_DELAY_QMF: QmfDesign = {
  window: LOW_DELAY_QMF_WINDOW,
  halved: (even, odd) => (even + odd) / 2,
  analysisPhase: 47.5,
  synthesisPhases: { 32: 15.5, 64: 31.5 },
};

export function emptyMatrix(rows: number): Float64Array {
  return new Float64Array(rows * ROW);
}

function prototypeOf({ window, halved }: QmfDesign, bands: number): Float64Array {
  if (bands === QMF_BANDS) return Float64Array.from(window);
  return Float64Array.from({ length: TAPS * bands }, (_, n) => halved(window[2 * n]!, window[2 * n + 1]!));
}

function halfTurns(bands: number): Float64Array {
  return phasors(bands, (n) => (-Math.PI * n) / (2 * bands));
}

function bandTurns(bands: number, phase: number, gain: number): Float64Array {
  return phasors(bands, (k) => (-Math.PI / bands) * (k + 0.5) * phase, gain);
}

/** Splits one channel of the core into 32 bands. */
export class QmfAnalysis {
  readonly #fft = new Fft(CORE_BANDS);
  readonly #before = halfTurns(CORE_BANDS);
  readonly #after: Float64Array;
  readonly #window: Float64Array;
  /** The block's samples follow those that the prototype still reaches. */
  readonly #input: Float64Array;

  constructor(design: QmfDesign, columns: number) {
    this.#after = bandTurns(CORE_BANDS, design.analysisPhase, 2);
    this.#window = prototypeOf(design, CORE_BANDS);
    this.#input = new Float64Array((TAPS - 1 + columns) * CORE_BANDS);
  }

  /** Puts the bands of a block into the matrix, from `firstColumn` on. */
  run(samples: Float64Array, matrix: Float64Array, firstColumn: number): void {
    const input = this.#input;
    input.copyWithin(0, samples.length).set(samples, (TAPS - 1) * CORE_BANDS);
    for (let column = 0; column * CORE_BANDS < samples.length; column++) {
      this.#fold((TAPS + column) * CORE_BANDS - 1);
      this.#fft.run();
      this.#store(matrix, 2 * (firstColumn + column));
    }
  }

  #fold(newest: number): void {
    const { data, places } = this.#fft;
    const input = this.#input;
    const window = this.#window;
    const turns = this.#before;
    for (let n = 0; n < CORE_BANDS; n++) {
      const re = foldedTaps(window, n, input, newest - n);
      const im = -foldedTaps(window, n + CORE_BANDS, input, newest - n - CORE_BANDS);
      const place = places[n]!;
      data[place] = re * turns[2 * n]! - im * turns[2 * n + 1]!;
      data[place + 1] = re * turns[2 * n + 1]! + im * turns[2 * n]!;
    }
  }

  /** The FFT has the even bands in its lower half as conjugates, and the odd ones backwards in its upper half. */
  #store(matrix: Float64Array, at: number): void {
    const { data } = this.#fft;
    const turns = this.#after;
    for (let k = 0; k < CORE_BANDS; k++) {
      const source = k & 1 ? 2 * CORE_BANDS - 1 - k : k;
      const re = data[source]!;
      const im = k & 1 ? data[source + 1]! : -data[source + 1]!;
      matrix[k * ROW + at] = re * turns[2 * k]! - im * turns[2 * k + 1]!;
      matrix[k * ROW + at + 1] = re * turns[2 * k + 1]! + im * turns[2 * k]!;
    }
  }
}

/** Sums the five taps that lie whole periods apart, against the samples from `newest` backwards. */
function foldedTaps(window: Float64Array, tap: number, input: Float64Array, newest: number): number {
  return (
    window[tap]! * input[newest]! +
    window[tap + 64]! * input[newest - 64]! +
    window[tap + 128]! * input[newest - 128]! +
    window[tap + 192]! * input[newest - 192]! +
    window[tap + 256]! * input[newest - 256]!
  );
}

/** Each phase of the synthesis has a row of two values for each column, behind those that the prototype still reaches. */
const PAST = 2 * (TAPS - 1);
const PHASE_ROW = PAST + ROW;

/** Joins 64 bands into one channel at twice the core's rate, or 32 into one at the core's. */
export class QmfSynthesis {
  readonly samples: Float64Array;
  readonly #bands: number;
  readonly #columns: number;
  readonly #fft: Fft;
  readonly #before: Float64Array;
  readonly #after: Float64Array;
  readonly #window: Float64Array;
  readonly #phases: Float64Array;

  constructor(design: QmfDesign, columns: number, bands: number) {
    this.samples = new Float64Array(columns * bands);
    this.#bands = bands;
    this.#columns = columns;
    this.#fft = new Fft(bands);
    this.#before = bandTurns(bands, design.synthesisPhases[bands]!, 1 / QMF_BANDS);
    this.#after = halfTurns(bands);
    this.#window = prototypeOf(design, bands);
    this.#phases = new Float64Array(bands * PHASE_ROW);
  }

  /** Returns `samples`, which hold until the next call. */
  run(matrix: Float64Array): Float64Array {
    for (let column = 0; column < this.#columns; column++) {
      this.#load(matrix, 2 * column);
      this.#fft.run();
      this.#store(PAST + 2 * column);
    }
    for (let phase = 0; phase < this.#bands; phase++) this.#filter(phase);
    return this.samples;
  }

  /** The bands go into the FFT in the order in which they come out of that of the analysis. */
  #load(matrix: Float64Array, at: number): void {
    const { data, places } = this.#fft;
    const bands = this.#bands;
    const turns = this.#before;
    for (let k = 0; k < bands; k++) {
      const re = matrix[k * ROW + at]!;
      const im = matrix[k * ROW + at + 1]!;
      const cos = turns[2 * k]!;
      const sin = turns[2 * k + 1]!;
      const place = places[k & 1 ? bands - 1 - (k >> 1) : k >> 1]!;
      data[place] = re * cos - im * sin;
      data[place + 1] = k & 1 ? re * sin + im * cos : -(re * sin + im * cos);
    }
  }

  #store(first: number): void {
    const { data } = this.#fft;
    const turns = this.#after;
    const phases = this.#phases;
    for (let n = 0, at = first; n < data.length; n += 2, at += PHASE_ROW) {
      const re = data[n]!;
      const im = data[n + 1]!;
      const cos = turns[n]!;
      const sin = turns[n + 1]!;
      phases[at] = re * cos - im * sin;
      phases[at + 1] = re * sin + im * cos;
    }
  }

  /** The even taps take the first value of their column, and the odd ones the second. */
  #filter(phase: number): void {
    const { samples } = this;
    const bands = this.#bands;
    const window = this.#window;
    const values = this.#phases;
    const c0 = window[phase]!;
    const c1 = window[phase + bands]!;
    const c2 = window[phase + 2 * bands]!;
    const c3 = window[phase + 3 * bands]!;
    const c4 = window[phase + 4 * bands]!;
    const c5 = window[phase + 5 * bands]!;
    const c6 = window[phase + 6 * bands]!;
    const c7 = window[phase + 7 * bands]!;
    const c8 = window[phase + 8 * bands]!;
    const c9 = window[phase + 9 * bands]!;
    const row = phase * PHASE_ROW;
    for (let n = phase, at = row + PAST; n < samples.length; n += bands, at += 2) {
      const even =
        c0 * values[at]! + c2 * values[at - 4]! + c4 * values[at - 8]! + c6 * values[at - 12]! + c8 * values[at - 16]!;
      const odd =
        c1 * values[at - 1]! +
        c3 * values[at - 5]! +
        c5 * values[at - 9]! +
        c7 * values[at - 13]! +
        c9 * values[at - 17]!;
      samples[n] = even + odd;
    }
    for (let at = row, from = row + 2 * this.#columns; at < row + PAST; at++, from++) values[at] = values[from]!;
  }
}
