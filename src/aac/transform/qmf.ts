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

/** Returns the taps of one phase after another. A phase has the taps that lie whole columns apart. */
function prototypeOf({ window, halved }: QmfDesign, bands: number): Float64Array {
  return Float64Array.from({ length: TAPS * bands }, (_, at) => {
    const n = (at % TAPS) * bands + Math.floor(at / TAPS);
    return bands === QMF_BANDS ? window[n]! : halved(window[2 * n]!, window[2 * n + 1]!);
  });
}

/** The FFT has the even bands in its lower half, as conjugates, and the odd ones backwards in its upper half. */
function binOf(k: number, bands: number): number {
  return k & 1 ? bands - 1 - (k >> 1) : k >> 1;
}

function halfTurns(bands: number): Float64Array {
  return phasors(bands, (n) => (-Math.PI * n) / (2 * bands));
}

function bandTurns(bands: number, phase: number, gain: number): Float64Array {
  return phasors(bands, (k) => (-Math.PI / bands) * (k + 0.5) * phase, gain);
}

/** Splits one channel of the core into 32 bands. */
export class QmfAnalysis {
  readonly #fft: Fft;
  readonly #before = halfTurns(CORE_BANDS);
  readonly #after: Float64Array;
  readonly #window: Float64Array;
  /** The block's samples follow those that the prototype still reaches. */
  readonly #input: Float64Array;

  constructor(design: QmfDesign, columns: number) {
    this.#fft = new Fft(CORE_BANDS, columns);
    this.#after = bandTurns(CORE_BANDS, design.analysisPhase, 2);
    this.#window = prototypeOf(design, CORE_BANDS);
    this.#input = new Float64Array((TAPS - 1 + columns) * CORE_BANDS);
  }

  /** Puts the bands of a block into the matrix, from `firstColumn` on. */
  run(samples: Float64Array, matrix: Float64Array, firstColumn: number): void {
    this.#input.copyWithin(0, samples.length).set(samples, (TAPS - 1) * CORE_BANDS);
    for (let phase = 0; phase < CORE_BANDS; phase++) this.#filter(phase);
    this.#fft.run();
    for (let k = 0; k < CORE_BANDS; k++) this.#store(k, matrix, k * ROW + 2 * firstColumn);
  }

  /** The even taps of a phase give the real part of one input of each FFT, and the odd ones its imaginary part. */
  #filter(phase: number): void {
    const { data, places } = this.#fft;
    const input = this.#input;
    const window = this.#window;
    const c0 = window[TAPS * phase]!;
    const c1 = window[TAPS * phase + 1]!;
    const c2 = window[TAPS * phase + 2]!;
    const c3 = window[TAPS * phase + 3]!;
    const c4 = window[TAPS * phase + 4]!;
    const c5 = window[TAPS * phase + 5]!;
    const c6 = window[TAPS * phase + 6]!;
    const c7 = window[TAPS * phase + 7]!;
    const c8 = window[TAPS * phase + 8]!;
    const c9 = window[TAPS * phase + 9]!;
    const cos = this.#before[2 * phase]!;
    const sin = this.#before[2 * phase + 1]!;
    for (let at = places[phase]!, n = TAPS * CORE_BANDS - 1 - phase; at < data.length; at += 64, n += 32) {
      const re =
        c0 * input[n]! + c2 * input[n - 64]! + c4 * input[n - 128]! + c6 * input[n - 192]! + c8 * input[n - 256]!;
      const im =
        c1 * input[n - 32]! + c3 * input[n - 96]! + c5 * input[n - 160]! + c7 * input[n - 224]! + c9 * input[n - 288]!;
      data[at] = re * cos + im * sin;
      data[at + 1] = re * sin - im * cos;
    }
  }

  #store(k: number, matrix: Float64Array, start: number): void {
    const { data } = this.#fft;
    const cos = this.#after[2 * k]!;
    const sin = this.#after[2 * k + 1]!;
    const sign = k & 1 ? 1 : -1;
    for (let at = 2 * binOf(k, CORE_BANDS), target = start; at < data.length; at += 2 * CORE_BANDS, target += 2) {
      const re = data[at]!;
      const im = sign * data[at + 1]!;
      matrix[target] = re * cos - im * sin;
      matrix[target + 1] = re * sin + im * cos;
    }
  }
}

/** Joins 64 bands into one channel at twice the core's rate, or 32 into one at the core's. */
export class QmfSynthesis {
  readonly samples: Float64Array;
  readonly #bands: number;
  readonly #fft: Fft;
  readonly #before: Float64Array;
  readonly #after: Float64Array;
  readonly #window: Float64Array;
  /** For each phase, this holds what the columns so far add to its next samples. */
  readonly #pending: Float64Array;

  constructor(design: QmfDesign, columns: number, bands: number) {
    this.samples = new Float64Array(columns * bands);
    this.#bands = bands;
    this.#fft = new Fft(bands, columns);
    this.#before = bandTurns(bands, design.synthesisPhases[bands]!, 1 / QMF_BANDS);
    this.#after = halfTurns(bands);
    this.#window = prototypeOf(design, bands);
    this.#pending = new Float64Array(TAPS * bands);
  }

  /** Fills `samples`. */
  run(matrix: Float64Array): void {
    for (let k = 0; k < this.#bands; k++) this.#load(k, matrix);
    this.#fft.run();
    for (let phase = 0; phase < this.#bands; phase++) this.#filter(phase);
  }

  #load(k: number, matrix: Float64Array): void {
    const { data, places } = this.#fft;
    const step = 2 * this.#bands;
    const cos = this.#before[2 * k]!;
    const sin = this.#before[2 * k + 1]!;
    const sign = k & 1 ? 1 : -1;
    for (let at = places[binOf(k, this.#bands)]!, source = k * ROW; at < data.length; at += step, source += 2) {
      const re = matrix[source]!;
      const im = matrix[source + 1]!;
      data[at] = re * cos - im * sin;
      data[at + 1] = sign * (re * sin + im * cos);
    }
  }

  /**
   * The even taps of a phase take the real part of one output of each FFT, and the odd ones its imaginary part. Taps and
   * sums have variables of their own, which takes half the time of arrays.
   */
  #filter(phase: number): void {
    const { samples } = this;
    const { data } = this.#fft;
    const bands = this.#bands;
    const window = this.#window;
    const pending = this.#pending;
    const first = TAPS * phase;
    const c0 = window[first]!;
    const c1 = window[first + 1]!;
    const c2 = window[first + 2]!;
    const c3 = window[first + 3]!;
    const c4 = window[first + 4]!;
    const c5 = window[first + 5]!;
    const c6 = window[first + 6]!;
    const c7 = window[first + 7]!;
    const c8 = window[first + 8]!;
    const c9 = window[first + 9]!;
    let s1 = pending[first + 1]!;
    let s2 = pending[first + 2]!;
    let s3 = pending[first + 3]!;
    let s4 = pending[first + 4]!;
    let s5 = pending[first + 5]!;
    let s6 = pending[first + 6]!;
    let s7 = pending[first + 7]!;
    let s8 = pending[first + 8]!;
    let s9 = pending[first + 9]!;
    const cos = this.#after[2 * phase]!;
    const sin = this.#after[2 * phase + 1]!;
    for (let n = phase; n < samples.length; n += bands) {
      const turnedRe = data[2 * n]!;
      const turnedIm = data[2 * n + 1]!;
      const re = turnedRe * cos - turnedIm * sin;
      const im = turnedRe * sin + turnedIm * cos;
      samples[n] = c0 * re + s1;
      s1 = c1 * im + s2;
      s2 = c2 * re + s3;
      s3 = c3 * im + s4;
      s4 = c4 * re + s5;
      s5 = c5 * im + s6;
      s6 = c6 * re + s7;
      s7 = c7 * im + s8;
      s8 = c8 * re + s9;
      s9 = c9 * im;
    }
    pending[first + 1] = s1;
    pending[first + 2] = s2;
    pending[first + 3] = s3;
    pending[first + 4] = s4;
    pending[first + 5] = s5;
    pending[first + 6] = s6;
    pending[first + 7] = s7;
    pending[first + 8] = s8;
    pending[first + 9] = s9;
  }
}
