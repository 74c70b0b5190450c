// This file measures the levels of a channel's lines.
import type { ChannelSpectrum } from './spectrum.js';

/** Returns the level between any two frequencies, which lets long and short windows be held against each other. */
export function levelBetween({ powers, nyquist }: ChannelSpectrum, low: number, high: number): number {
  const linesPerHertz = powers.length / nyquist;
  return levelOfLines(powers, low * linesPerHertz, high * linesPerHertz);
}

/** Returns the level of the lines from `from` to `to`. A line that lies partly among them counts by that part. */
export function levelOfLines(powers: Float64Array, from: number, to: number): number {
  let power = 0;
  for (let line = Math.floor(from); line < Math.min(to, powers.length); line++)
    power += (powers[line] ?? 0) * (Math.min(line + 1, to) - Math.max(line, from));
  return 10 * Math.log10(power);
}

/** Returns the power of each line of a window, as a mean over the windows. */
export function linePowers(lines: Float64Array, windowLength: number): Float64Array {
  const powers = new Float64Array(windowLength);
  const share = windowLength / lines.length;
  for (let start = 0; start < lines.length; start += windowLength) {
    for (let line = 0; line < windowLength; line++) {
      const value = lines[start + line] ?? 0;
      powers[line] = (powers[line] ?? 0) + share * value * value;
    }
  }
  return powers;
}
