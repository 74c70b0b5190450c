import type { AudioConfig } from '../config.js';
import { type CodedChannel, windowLength } from '../syntax/coded-channel.js';
import { LOW_DELAY_TNS_MAX_BANDS, TNS_MAX_BANDS } from '../tables/tns-bands.js';

// Temporal noise shaping (TNS) codes what is left of the lines after a prediction along frequency.

/** A filter runs over `count` lines from `first` on, in steps of 1 or -1. */
type Filter = (lines: Float64Array, first: number, step: number, count: number, predictor: readonly number[]) => void;

type Filtered = Pick<CodedChannel, 'info' | 'tnsFilters'>;

/** Undoes the prediction, in place, as a decoder does. */
export function applyTns(lines: Float64Array, channel: CodedChannel, config: AudioConfig): void {
  runFilters(lines, channel, config, allPoleFilter);
}

/** Leaves what the prediction misses, in place, as an encoder does. */
export function takeTnsResidual(lines: Float64Array, channel: Filtered, config: AudioConfig): void {
  runFilters(lines, channel, config, allZeroFilter);
}

function runFilters(lines: Float64Array, { info, tnsFilters }: Filtered, config: AudioConfig, filter: Filter): void {
  if (tnsFilters.length === 0) return;
  const limits = LOW_DELAY_TNS_MAX_BANDS[config.samplesPerBlock] ?? TNS_MAX_BANDS[info.short ? 'short' : 'long'];
  const maxBand = Math.min(limits[config.samplingFrequencyIndex] ?? 0, info.maxSfb);
  for (const { window, bottom, top, isDownward, reflectionCoefficients } of tnsFilters) {
    const from = window * windowLength(info) + (info.edges[Math.min(bottom, maxBand)] ?? 0);
    const to = window * windowLength(info) + (info.edges[Math.min(top, maxBand)] ?? 0);
    filter(lines, isDownward ? to - 1 : from, isDownward ? -1 : 1, to - from, predictorOf(reflectionCoefficients));
  }
}

/** Returns the coefficients of the predictor, without its leading 1, by the step-up recursion. */
export function predictorOf(reflectionCoefficients: readonly number[]): number[] {
  const predictor: number[] = [];
  for (const reflection of reflectionCoefficients) {
    for (let low = 0, high = predictor.length - 1; low <= high; low++, high--) {
      const lower = predictor[low] ?? 0;
      const higher = predictor[high] ?? 0;
      predictor[low] = lower + reflection * higher;
      predictor[high] = higher + reflection * lower;
    }
    predictor.push(reflection);
  }
  return predictor;
}

const allPoleFilter: Filter = (lines, first, step, count, predictor) => {
  for (let done = 0, line = first; done < count; done++, line += step)
    lines[line] = (lines[line] ?? 0) - weightedPast(lines, line, step, done, predictor);
};

/** It starts from the far end, so that each line is predicted from lines that are still as they came. */
const allZeroFilter: Filter = (lines, first, step, count, predictor) => {
  for (let before = count - 1, line = first + before * step; before > 0; before--, line -= step)
    lines[line] = (lines[line] ?? 0) + weightedPast(lines, line, step, before, predictor);
};

function weightedPast(
  lines: Float64Array,
  line: number,
  step: number,
  before: number,
  predictor: readonly number[],
): number {
  let sum = 0;
  for (let lag = Math.min(before, predictor.length), at = line - lag * step; lag > 0; lag--, at += step)
    sum += (predictor[lag - 1] ?? 0) * (lines[at] ?? 0);
  return sum;
}
