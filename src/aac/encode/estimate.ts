// Every choice of the encoder makes distortion plus `price` times bits as small as it can. This file foresees the bits
// without quantising, for the choices that come before that.

/** The fourth power of the mean root of Gaussian lines is their power divided by this. */
const GAUSSIAN_POWER = 2.19;

/** Returns the squared error of a line at which one more bit would gain just its price. */
export function allowedError(weight: number, price: number): number {
  return price / (2 * Math.LN2 * weight);
}

/** Returns the sum of the square roots of the magnitudes. Unlike the power, it shows that a few peaks are cheap to code. */
export function sumOfRoots(lines: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let line = from; line < to; line++) sum += Math.sqrt(Math.abs(lines[line]!));
  return sum;
}

export function bitsOfBand(
  lines: Float64Array,
  edges: readonly number[],
  band: number,
  weight: number,
  price: number,
): number {
  const from = edges[band]!;
  const to = edges[band + 1]!;
  return estimatedBits(sumOfRoots(lines, from, to), to - from, weight, price);
}

export function estimatedBits(roots: number, lineCount: number, weight: number, price: number): number {
  const magnitude = (roots * roots) / (lineCount * lineCount);
  return 0.5 * lineCount * Math.log2(1 + (GAUSSIAN_POWER * magnitude * magnitude) / allowedError(weight, price));
}
