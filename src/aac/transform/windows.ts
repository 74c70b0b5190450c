// A window is a rising slope and a falling one. This file gives the rising ones, and a falling one is their mirror.

export function sineSlope(length: number): Float64Array {
  return Float64Array.from({ length }, (_, n) => Math.sin((Math.PI / (2 * length)) * (n + 0.5)));
}

export function kaiserBesselSlope(length: number, alpha: number): Float64Array {
  const sums = new Float64Array(length + 1);
  for (let n = 0, sum = 0; n <= length; n++) sums[n] = sum += kaiser((2 * n) / length - 1, Math.PI * alpha);
  return sums.slice(0, length).map((sum) => Math.sqrt(sum / sums[length]!));
}

/** Returns a slope of `length` that has zeros before the steeper one, and ones after it. */
export function paddedSlope(steep: Float64Array, length: number): Float64Array {
  const flat = (length - steep.length) / 2;
  const slope = new Float64Array(length).fill(1, flat);
  slope.set(steep, flat);
  return slope;
}

/** Returns the height of a Kaiser window at a position from -1 to 1. */
export function kaiser(position: number, beta: number): number {
  return besselI0(beta * Math.sqrt(1 - position * position)) / besselI0(beta);
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * Number.EPSILON; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}
