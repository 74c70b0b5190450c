import { FULL_SCALE } from '../spectrum/scaling.js';

// This file models the ear: from the power of a spectrum's lines, it finds how much an error in each band would be heard.

export const BLOCK_LENGTH = 1024;

/** Noise hides an error that is this far below it, in the same critical band. */
const MASKING_DB = 10;
/** Masking falls by this much for each Bark below and above the masker's own critical band. */
const DOWNWARD_DB = 27;
const UPWARD_DB = 15;
/** A sine at full scale is taken to play at this sound pressure level. */
const FULL_SCALE_DB = 96;
/** The threshold in quiet rises without end at both edges of hearing, where listeners differ most. */
const MAX_QUIET_DB = 60;
/** The square of the mean magnitude of noise is this share of its mean power. That of a tone is less. */
const NOISE_FLATNESS = Math.PI / 4;
/**
 * With 0, the sum of all errors would be least, but the wide critical bands of the treble would have most of it. With 1, all
 * would have the same, at a high cost in bits.
 */
const EVENNESS = 0.3;
/** A band is stood for by this many frequencies, since it may span several critical bands. */
const POINTS = [1 / 8, 3 / 8, 5 / 8, 7 / 8];

/** One serves all channels, for windows of one length. */
export class Hearing {
  readonly edges: readonly number[];
  readonly bands: number;
  /** Row by row, this holds the share of each band's power that masks the band of the row. */
  readonly #spreading: Float64Array;
  readonly #quiet: Float64Array;
  readonly #emphasis: Float64Array;
  readonly #maskers: Float64Array;

  constructor(edges: readonly number[], sampleRate: number) {
    const lineHertz = sampleRate / 2 / edges.at(-1)!;
    const bands = edges.slice(1).map((to, at) => POINTS.map((share) => lineHertz * (to - share * (to - edges[at]!))));
    const barks = bands.map((band) => band.map(bark));
    this.edges = edges;
    this.bands = bands.length;
    this.#spreading = Float64Array.from(
      barks.flatMap((masked) =>
        barks.map((masker) => mean(masked.flatMap((to) => masker.map((from) => spread(to - from))))),
      ),
    );
    this.#quiet = Float64Array.from(bands, (band) => Math.min(...band.map(thresholdInQuiet)));
    this.#emphasis = Float64Array.from(bands, (band) => (criticalWidth(mean(band)) / criticalWidth(0)) ** EVENNESS);
    this.#maskers = new Float64Array(this.bands);
  }

  /** Sets the power of the noise in one critical band that each band of a window just hides. */
  mask(powers: Float64Array, firstLine: number, thresholds: Float64Array): void {
    const { edges, bands } = this;
    const [maskers, spreading] = [this.#maskers, this.#spreading];
    for (let band = 0; band < bands; band++)
      maskers[band] = maskingPower(powers, firstLine + edges[band]!, firstLine + edges[band + 1]!);
    for (let band = 0, at = 0; band < bands; band++) {
      let sum = this.#quiet[band]!;
      for (let masker = 0; masker < bands; masker++) sum += maskers[masker]! * spreading[at++]!;
      thresholds[band] = sum;
    }
  }

  /** Returns how much an error of unit power counts in a band with this threshold. */
  sensitivity(band: number, threshold: number): number {
    return this.#emphasis[band]! / threshold;
  }
}

/** A tone masks less than noise of the same power does. */
function maskingPower(powers: Float64Array, from: number, to: number): number {
  let power = 0;
  let magnitude = 0;
  for (let line = from; line < to; line++) {
    power += powers[line]!;
    magnitude += Math.sqrt(powers[line]!);
  }
  const asNoise = (magnitude * magnitude) / (to - from) / NOISE_FLATNESS;
  return Math.sqrt(power * Math.min(power, asNoise));
}

function spread(barks: number): number {
  const beyond = Math.max(0, Math.abs(barks) - 0.5);
  return powerOf(-MASKING_DB - beyond * (barks < 0 ? DOWNWARD_DB : UPWARD_DB));
}

/** These two are Zwicker and Terhardt's formulas for the critical bands. */
function bark(hertz: number): number {
  return 13 * Math.atan(0.00076 * hertz) + 3.5 * Math.atan((hertz / 7500) ** 2);
}

function criticalWidth(hertz: number): number {
  return 25 + 75 * (1 + 1.4 * (hertz / 1000) ** 2) ** 0.69;
}

/** This is Terhardt's formula. */
function thresholdInQuiet(hertz: number): number {
  const khz = hertz / 1000;
  const level = 3.64 * khz ** -0.8 - 6.5 * Math.exp(-0.6 * (khz - 3.3) ** 2) + 0.001 * khz ** 4;
  return (FULL_SCALE ** 2 / 2) * powerOf(Math.min(level, MAX_QUIET_DB) - FULL_SCALE_DB);
}

function powerOf(decibels: number): number {
  return 10 ** (decibels / 10);
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
