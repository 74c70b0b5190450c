import { clamp } from '../../text/numbers.js';
import type { AudioConfig } from '../config.js';
import {
  EIGHT_SHORT_SEQUENCE,
  LONG_START_SEQUENCE,
  LONG_STOP_SEQUENCE,
  ONLY_LONG_SEQUENCE,
} from '../syntax/ics-info.js';
import { BAND_TABLES } from '../tables/bands.js';
import { type BlockWindow, Mdct, SHORT_WINDOWS } from '../transform/mdct.js';
import { BLOCK_LENGTH, Hearing } from './hearing.js';

// This file looks at a block twice: through one long window, which resolves pitch, and through eight short ones, which
// resolve time. An error must be hidden in both views, whichever of them is coded.

/** Masking outlasts its cause, and fades by a factor of e in this time. */
const FADE_SECONDS = 0.01;
const MIRRORED_SEQUENCES = [ONLY_LONG_SEQUENCE, LONG_STOP_SEQUENCE, EIGHT_SHORT_SEQUENCE, LONG_START_SEQUENCE];
/**
 * An attack does not hide the error that its window spreads before it. So a threshold counts only as far as it is this
 * many times that of the window before, but is not lowered by more than the guard.
 */
const MAX_RISE = 10;
const MAX_GUARD = 100;

/** A view holds the lines of one window after another, and their bands likewise. */
export class View {
  readonly edges: readonly number[];
  readonly bands: number;
  readonly windowLength: number;
  readonly lines = new Float64Array(BLOCK_LENGTH);
  /** This is how much an error of unit power counts, as far as this view shows. */
  readonly sensitivities: Float64Array;
  /** The squared error of a line, times the weight of its band, is its distortion. */
  readonly weights: Float64Array;

  constructor({ edges, bands }: Hearing) {
    this.edges = edges;
    this.bands = bands;
    this.windowLength = edges[bands]!;
    this.sensitivities = new Float64Array((bands * BLOCK_LENGTH) / this.windowLength);
    this.weights = new Float64Array(this.sensitivities.length);
  }

  /** Returns the weight that a sensitivity comes to. It allows for the gain of the transform. */
  weightOf(sensitivity: number): number {
    return sensitivity / (2 * BLOCK_LENGTH * this.windowLength);
  }
}

export interface Analysis {
  /** These are the samples of the two blocks that the windows span. */
  samples: Float64Array;
  long: View;
  short: View;
  /** Each long band has its middle in the short band of this number. */
  shortBandOf: readonly number[];
  /** The last short window leaves these thresholds to the next block. */
  lastThresholds: Float64Array;
}

/** It keeps nothing from block to block, so one serves all channels. */
export class Analyser {
  readonly #mdct = new Mdct(BLOCK_LENGTH);
  readonly #long: Hearing;
  readonly #short: Hearing;
  readonly #fade: number;
  readonly #shortBandOf: number[];
  readonly #reversed = new Float64Array(2 * BLOCK_LENGTH);
  readonly #sines = new Float64Array(BLOCK_LENGTH);
  readonly #powers = new Float64Array(BLOCK_LENGTH);
  readonly #thresholds: Float64Array;
  readonly #overTime: Float64Array;
  readonly #overPitch: Float64Array;

  constructor({ sampleRate, samplingFrequencyIndex }: AudioConfig) {
    const { long1024, short128 } = BAND_TABLES[samplingFrequencyIndex]!;
    this.#long = new Hearing(long1024, sampleRate);
    this.#short = new Hearing(short128, sampleRate);
    this.#fade = Math.exp(-BLOCK_LENGTH / SHORT_WINDOWS / sampleRate / FADE_SECONDS);
    this.#shortBandOf = long1024
      .slice(1)
      .map((to, band) => short128.findLastIndex((edge) => edge * SHORT_WINDOWS <= (long1024[band]! + to) / 2));
    this.#thresholds = new Float64Array(this.#long.bands);
    this.#overTime = new Float64Array(this.#short.bands);
    this.#overPitch = new Float64Array(this.#short.bands);
  }

  /** Returns the analysis of the silence before the first block. */
  silentAnalysis(): Analysis {
    const analysis = {
      samples: new Float64Array(2 * BLOCK_LENGTH),
      long: new View(this.#long),
      short: new View(this.#short),
      shortBandOf: this.#shortBandOf,
      lastThresholds: new Float64Array(this.#short.bands),
    };
    this.analyseShort(analysis, analysis);
    return analysis;
  }

  /** Fills in the short view, but for its weights. `before` is the analysis of the block before. */
  analyseShort({ samples, short, lastThresholds }: Analysis, before: Analysis): void {
    const [hearing, thresholds] = [this.#short, this.#thresholds];
    this.#mdct.analyse(samples, windowOf(EIGHT_SHORT_SEQUENCE), short.lines);
    setPowers(this.#powers, short, short.lines);
    lastThresholds.set(before.lastThresholds);
    for (let window = 0, at = 0; window < SHORT_WINDOWS; window++) {
      hearing.mask(this.#powers, window * short.windowLength, thresholds);
      for (let band = 0; band < short.bands; band++) {
        const last = lastThresholds[band]!;
        const threshold = Math.max(thresholds[band]!, this.#fade * last);
        lastThresholds[band] = threshold;
        short.sensitivities[at++] = hearing.sensitivity(band, clamp(MAX_RISE * last, threshold / MAX_GUARD, threshold));
      }
    }
  }

  /** Fills in the long view under this window, and then the weights of both views. */
  analyseLong(analysis: Analysis, sequence: number): void {
    const { samples, long } = analysis;
    this.#mdct.analyse(samples, windowOf(sequence), long.lines);
    setPowers(this.#powers, long, this.#sineTransform(samples, sequence));
    this.#long.mask(this.#powers, 0, this.#thresholds);
    for (let band = 0; band < long.bands; band++)
      long.sensitivities[band] = this.#long.sensitivity(band, this.#thresholds[band]!);
    this.#weigh(analysis);
  }

  /** The error of a long window spreads over all its time, and that of a short one over all the pitches of a wide band. */
  #weigh({ long, short }: Analysis): void {
    const [overTime, overPitch] = [this.#overTime.fill(0), this.#overPitch.fill(0)];
    for (let first = 0; first < short.weights.length; first += short.bands)
      for (let band = 0; band < short.bands; band++)
        overTime[band]! += short.sensitivities[first + band]! / SHORT_WINDOWS;
    for (let band = 0; band < long.bands; band++) {
      const wide = this.#shortBandOf[band]!;
      const share = widthOf(long.edges, band) / (SHORT_WINDOWS * widthOf(short.edges, wide));
      overPitch[wide]! += share * long.sensitivities[band]!;
      long.weights[band] = long.weightOf(Math.max(long.sensitivities[band]!, overTime[wide]!));
    }
    for (let first = 0; first < short.weights.length; first += short.bands)
      for (let band = 0; band < short.bands; band++)
        short.weights[first + band] = short.weightOf(Math.max(short.sensitivities[first + band]!, overPitch[band]!));
  }

  /** But for its signs, the sine transform is the cosine transform of the samples in reverse. */
  #sineTransform(samples: Float64Array, sequence: number): Float64Array {
    const reversed = this.#reversed;
    for (let n = 0, last = samples.length - 1; n <= last; n++) reversed[n] = samples[last - n]!;
    this.#mdct.analyse(reversed, windowOf(MIRRORED_SEQUENCES[sequence]!), this.#sines);
    return this.#sines;
  }
}

/**
 * A tone's lines swing with its phase, and those of the sine transform make up for that. In short windows the fade of
 * masking does so, and the lines stand in for their sines.
 */
function setPowers(powers: Float64Array, { lines, windowLength }: View, sines: Float64Array): void {
  const scale = 1 / (4 * windowLength * windowLength);
  for (let at = 0; at < lines.length; at++) powers[at] = scale * (lines[at]! * lines[at]! + sines[at]! * sines[at]!);
}

/** Every window has the sine shape, which is the only one that an LFE may have. */
export const WINDOW_SHAPE = 0;

function windowOf(sequence: number): BlockWindow {
  return { sequence, shape: WINDOW_SHAPE, previousShape: WINDOW_SHAPE };
}

export function widthOf(edges: readonly number[], band: number): number {
  return edges[band + 1]! - edges[band]!;
}
