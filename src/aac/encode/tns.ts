import { clamp } from '../../text/numbers.js';
import type { AudioConfig } from '../config.js';
import { predictorOf, takeTnsResidual } from '../spectrum/tns.js';
import type { IcsInfo } from '../syntax/coded-channel.js';
import { tnsCoefficient } from '../syntax/tns-data.js';
import { TNS_MAX_BANDS } from '../tables/tns-bands.js';
import { SHORT_WINDOWS } from '../transform/mdct.js';
import type { Analysis, View } from './analysis.js';
import { bitsOfBand } from './estimate.js';
import { BLOCK_LENGTH } from './hearing.js';

// Temporal noise shaping predicts each line of a long window from those below it. The error then rises and falls with the
// sound, where it would otherwise fill the quiet parts of the block.

export const TNS_RESOLUTION = 4;

const MAX_ORDER = 8;
/** Lower lines mostly hold steady tones, which a filter would smear. */
const START_HERTZ = 1400;
/** A filter that predicts less than this does not earn its bits. */
const MIN_GAIN = 1.4;
const MAX_ANGLE = (1 << (TNS_RESOLUTION - 1)) - 1;

/** The filter runs upward, from the band `bottom` to the highest that TNS may touch. */
export interface ChosenFilter {
  bottom: number;
  /** These are the reflection coefficients, as they are coded. */
  angles: number[];
}

/** The envelope of the error is sampled this many times in each short window. */
const ENVELOPE_POINTS = 4;
/** A filter takes this many bits besides its coefficients. */
const FILTER_BITS = 16;
/** A filter also carries error into the bands above, which the estimate does not see. So it must save this much. */
const MIN_SAVED_BITS = 40;

const LINES = new Float64Array(BLOCK_LENGTH);

/** If a filter saves bits, this leaves the long view with what the filter misses, and with the weights for that. */
export function shapeNoise(
  analysis: Analysis,
  info: IcsInfo,
  config: AudioConfig,
  price: number,
): ChosenFilter | undefined {
  const { lines, edges, weights } = analysis.long;
  const bottom = edges.findIndex((edge) => edge * config.sampleRate >= 2 * BLOCK_LENGTH * START_HERTZ);
  const top = Math.min(TNS_MAX_BANDS.long[config.samplingFrequencyIndex]!, info.maxSfb);
  if (top <= bottom) return undefined;
  const angles = anglesFor(analysis.long, bottom, top);
  const reflectionCoefficients = angles.map((angle) => tnsCoefficient(angle, TNS_RESOLUTION));
  const gain = reflectionCoefficients.reduce((product, value) => product / (1 - value * value), 1);
  if (gain < MIN_GAIN) return undefined;

  LINES.set(lines);
  takeTnsResidual(
    LINES,
    { info, tnsFilters: [{ window: 0, bottom, top, isDownward: false, reflectionCoefficients }] },
    config,
  );
  const envelope = envelopeOf(predictorOf(reflectionCoefficients));
  const shaped: number[] = [];
  let saved = -FILTER_BITS - TNS_RESOLUTION * angles.length;
  for (let band = bottom; band < top; band++) {
    const weight = shapedWeight(analysis, band, gain, envelope);
    saved += bitsOfBand(lines, edges, band, weights[band]!, price) - bitsOfBand(LINES, edges, band, weight, price);
    shaped.push(weight);
  }
  if (saved <= MIN_SAVED_BITS) return undefined;
  lines.set(LINES);
  weights.set(shaped, bottom);
  return { bottom, angles };
}

function anglesFor({ lines, edges, sensitivities }: View, bottom: number, top: number): number[] {
  // Without these scales, the loudest band alone would decide the filter.
  for (let band = bottom; band < top; band++) {
    const scale = Math.sqrt(sensitivities[band]!);
    for (let line = edges[band]!; line < edges[band + 1]!; line++) LINES[line] = scale * lines[line]!;
  }
  const angles = reflectionsOf(autocorrelation(LINES, edges[bottom]!, edges[top]!)).map(nearestAngle);
  return angles.slice(0, angles.findLastIndex((angle) => Math.abs(angle) > 1) + 1);
}

/** Returns the decoder's gain in power at the time of each short window. The filter's highest frequency is the earliest time. */
function envelopeOf(predictor: readonly number[]): number[] {
  const points = SHORT_WINDOWS * ENVELOPE_POINTS;
  const envelope = new Array<number>(SHORT_WINDOWS).fill(0);
  for (let point = 0; point < points; point++) {
    const angle = Math.PI * (1 - (point + 0.5) / points);
    const re = predictor.reduce((sum, value, at) => sum + value * Math.cos(angle * (at + 1)), 1);
    const im = predictor.reduce((sum, value, at) => sum + value * Math.sin(angle * (at + 1)), 0);
    envelope[Math.floor(point / ENVELOPE_POINTS)]! += 1 / (re * re + im * im) / ENVELOPE_POINTS;
  }
  return envelope;
}

/** The decoder's filter raises the error by its gain, but mostly where the sound is loud. */
function shapedWeight(
  { long, short, shortBandOf }: Analysis,
  band: number,
  gain: number,
  envelope: readonly number[],
): number {
  const overTime = envelope.reduce(
    (sum, level, window) => sum + level * short.sensitivities[window * short.bands + shortBandOf[band]!]!,
    0,
  );
  return long.weightOf(Math.max(gain * long.sensitivities[band]!, overTime / SHORT_WINDOWS));
}

function autocorrelation(lines: Float64Array, from: number, to: number): number[] {
  const sums: number[] = [];
  for (let lag = 0; lag <= MAX_ORDER; lag++) {
    let sum = 0;
    for (let line = from + lag; line < to; line++) sum += lines[line]! * lines[line - lag]!;
    sums.push(sum);
  }
  return sums;
}

/** This is Schur's recursion. It stops when nothing is left to predict. */
function reflectionsOf(correlation: readonly number[]): number[] {
  const [forward, backward] = [correlation.slice(1), correlation.slice(0, -1)];
  const reflections: number[] = [];
  for (let order = 0; order < MAX_ORDER && Math.abs(forward[order]!) < backward[0]!; order++) {
    const reflection = -forward[order]! / backward[0]!;
    reflections.push(reflection);
    for (let at = 0; order + at < MAX_ORDER; at++) {
      const ahead = forward[order + at]!;
      forward[order + at] = ahead + reflection * backward[at]!;
      backward[at]! += reflection * ahead;
    }
  }
  return reflections;
}

function nearestAngle(reflection: number): number {
  const step = Math.asin(Math.abs(tnsCoefficient(reflection < 0 ? -1 : 1, TNS_RESOLUTION)));
  return clamp(Math.round(Math.asin(reflection) / step), -MAX_ANGLE - 1, MAX_ANGLE);
}
