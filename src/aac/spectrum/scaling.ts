import { clamp } from '../../text/numbers.js';
import { type CodedChannel, windowLength } from '../syntax/coded-channel.js';
import { hasSpectralData } from '../syntax/section-data.js';

// This file turns a channel's quantised lines into scaled ones, and fills its noise bands.

/** The standard scales its output for samples of 16 bits. */
export const FULL_SCALE = 32768;
/** This scale factor has a gain of 1. */
export const SF_OFFSET = 100;
/** No rule limits a noise energy or an intensity position, so damage could take a gain past what a number holds. */
const MAX_STEPS = 155;
const GAINS = Float64Array.from({ length: 2 * MAX_STEPS + 1 }, (_, at) => 2 ** ((at - MAX_STEPS) / 4));
/** Nearly all quantised lines are smaller than this, and a power takes long to compute. */
const SMALL = 128;
const SMALL_VALUES = Float64Array.from({ length: 2 * SMALL }, (_, at) => power(at - SMALL));

export interface ScaledChannel {
  coded: CodedChannel;
  lines: Float64Array;
}

/** Returns the gain of so many steps of 1.5 dB. */
export function gainOf(steps: number): number {
  return GAINS[MAX_STEPS + clamp(steps, -MAX_STEPS, MAX_STEPS)] ?? 0;
}

/** Sets the lines to the channel's values, on the standard's scale. Noise and intensity bands are left empty. */
export function scaleLines({ coded, lines }: ScaledChannel): void {
  const { info, bands } = coded;
  const quantised = withPulses(coded);
  const length = windowLength(info);
  const small = SMALL_VALUES;
  lines.fill(0);
  for (const { codebook, scaleFactor, sfb, firstWindow, windows } of bands) {
    if (!hasSpectralData(codebook)) continue;
    const gain = gainOf(scaleFactor - SF_OFFSET);
    const from = info.edges[sfb] ?? 0;
    const to = info.edges[sfb + 1] ?? 0;
    for (let at = firstWindow * length; at < (firstWindow + windows) * length; at += length) {
      for (let line = at + from; line < at + to; line++) {
        const value = quantised[line] ?? 0;
        if (value >= -SMALL && value < SMALL) lines[line] = gain * (small[SMALL + value] ?? 0);
        else lines[line] = gain * power(value);
      }
    }
  }
}

function power(quantised: number): number {
  return quantised * Math.cbrt(Math.abs(quantised));
}

function withPulses({ quantised, pulses }: CodedChannel): Int16Array {
  if (pulses.length === 0) return quantised;
  const lines = quantised.slice();
  for (const { line, amplitude } of pulses) {
    const value = lines[line] ?? 0;
    lines[line] = value > 0 ? value + amplitude : value - amplitude;
  }
  return lines;
}
