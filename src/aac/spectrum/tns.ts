// Temporal noise shaping (TNS) codes what is left of the lines after a prediction along frequency. This file undoes it.
import type { AudioConfig } from '../config.js';
import { type CodedChannel, windowLength } from '../syntax/coded-channel.js';
import { LOW_DELAY_TNS_MAX_BANDS, TNS_MAX_BANDS } from '../tables/tns-bands.js';

/** Runs the channel's filters over its lines, in place. */
export function applyTns(lines: Float64Array, { info, tnsFilters }: CodedChannel, config: AudioConfig): void {
  const limits = LOW_DELAY_TNS_MAX_BANDS[config.samplesPerBlock] ?? TNS_MAX_BANDS[info.short ? 'short' : 'long'];
  const maxBands = limits[config.samplingFrequencyIndex] ?? 0;
  for (const { window, bottom, top, isDownward, reflectionCoefficients } of tnsFilters) {
    const lineAt = (band: number): number =>
      window * windowLength(info) + (info.edges[Math.min(band, maxBands, info.maxSfb)] ?? 0);
    const range = lines.subarray(lineAt(bottom), lineAt(top));
    if (isDownward) range.reverse();
    allPoleFilter(range, predictorOf(reflectionCoefficients));
    if (isDownward) range.reverse();
  }
}

/** Returns the coefficients of the predictor, without its leading 1, by the step-up recursion. */
function predictorOf(reflectionCoefficients: readonly number[]): number[] {
  let predictor: number[] = [];
  for (const reflection of reflectionCoefficients) {
    predictor = predictor.map((value, at, lower) => value + reflection * (lower[lower.length - 1 - at] ?? 0));
    predictor.push(reflection);
  }
  return predictor;
}

function allPoleFilter(lines: Float64Array, predictor: readonly number[]): void {
  for (let line = 0; line < lines.length; line++) {
    let value = lines[line] ?? 0;
    for (let lag = Math.min(line, predictor.length); lag > 0; lag--)
      value -= (predictor[lag - 1] ?? 0) * (lines[line - lag] ?? 0);
    lines[line] = value;
  }
}
