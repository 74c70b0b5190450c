// This file turns a channel's quantised lines into scaled ones, and fills its noise bands.
import { type CodedChannel, forEachWindow, windowLength } from '../syntax/coded-channel.js';
import { hasSpectralData, NOISE_HCB } from '../syntax/section-data.js';

/** The standard scales its output for samples of 16 bits. */
const FULL_SCALE = 32768;
/** This scale factor has a gain of 1. */
const SF_OFFSET = 100;
/** No rule limits a noise energy or an intensity position, so damage could take a gain past what a number holds. */
const MAX_STEPS = 155;
/** Nearly all quantised lines are small, and a power takes long to compute. */
const SMALL_MAGNITUDES = Float64Array.from({ length: 64 }, (_, quantised) => quantised ** (4 / 3));

/** Returns the gain of so many steps of 1.5 dB. */
export function gainOf(steps: number): number {
  return 2 ** (Math.min(steps, MAX_STEPS) / 4);
}

/** Returns the lines on the scale of `ChannelSpectrum.lines`. Intensity bands are left empty. */
export function scaledLines(channel: CodedChannel): Float64Array {
  const { info, bands } = channel;
  const quantised = withPulses(channel);
  const lines = new Float64Array(quantised.length);
  const unit = 1 / (FULL_SCALE * windowLength(info));
  for (const band of bands) {
    if (band.codebook === NOISE_HCB) {
      forEachWindow(info, band, (from, to) => fillWithNoise(lines, from, to, unit * gainOf(band.scaleFactor)));
    } else if (hasSpectralData(band.codebook)) {
      const gain = unit * gainOf(band.scaleFactor - SF_OFFSET);
      forEachWindow(info, band, (from, to) => {
        for (let line = from; line < to; line++) lines[line] = gain * dequantised(quantised[line] ?? 0);
      });
    }
  }
  return lines;
}

function dequantised(quantised: number): number {
  const size = Math.abs(quantised);
  return Math.sign(quantised) * (size < SMALL_MAGNITUDES.length ? (SMALL_MAGNITUDES[size] ?? 0) : size ** (4 / 3));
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

/** Only the energy of noise is coded. Lines of one size give exactly that, and their signs make them noise. */
function fillWithNoise(lines: Float64Array, from: number, to: number, gain: number): void {
  const size = gain / Math.sqrt(to - from);
  for (let line = from; line < to; line++) lines[line] = isNegative(line) ? -size : size;
}

/** A hash stands in for chance, so that a block always gives the same spectrum. */
function isNegative(line: number): boolean {
  const goldenRatio = 0x9e3779b1;
  const mixed = Math.imul(line + 1, goldenRatio);
  return Math.imul(mixed ^ (mixed >>> 15), goldenRatio) < 0;
}
