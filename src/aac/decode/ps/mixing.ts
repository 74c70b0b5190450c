import { MATRIX_SIZE } from './matrices.js';

// These functions mix a stretch of one channel in place: the signal becomes the left, and its twin the right. The matrix
// moves evenly from the one at `from` to the one at `to`, which it reaches in the last column.

export function mixReal(
  signal: Float64Array,
  twin: Float64Array,
  start: number,
  end: number,
  rows: Float64Array,
  from: number,
  to: number,
): void {
  const share = 2 / (end - start);
  let h11 = rows[from]!;
  let h12 = rows[from + 1]!;
  let h21 = rows[from + 2]!;
  let h22 = rows[from + 3]!;
  const step11 = share * (rows[to]! - h11);
  const step12 = share * (rows[to + 1]! - h12);
  const step21 = share * (rows[to + 2]! - h21);
  const step22 = share * (rows[to + 3]! - h22);
  for (let at = start; at < end; at += 2) {
    h11 += step11;
    h12 += step12;
    h21 += step21;
    h22 += step22;
    const sr = signal[at]!;
    const si = signal[at + 1]!;
    const dr = twin[at]!;
    const di = twin[at + 1]!;
    signal[at] = h11 * sr + h21 * dr;
    signal[at + 1] = h11 * si + h21 * di;
    twin[at] = h12 * sr + h22 * dr;
    twin[at + 1] = h12 * si + h22 * di;
  }
}

const MATRIX = new Float64Array(MATRIX_SIZE);

/** `sign` is -1 for a channel that takes the conjugate of its matrix. */
export function mixComplex(
  signal: Float64Array,
  twin: Float64Array,
  start: number,
  end: number,
  rows: Float64Array,
  from: number,
  to: number,
  sign: number,
): void {
  const h = MATRIX;
  for (let at = start; at < end; at += 2) {
    const share = (at + 2 - start) / (end - start);
    for (let entry = 0; entry < MATRIX_SIZE; entry++)
      h[entry] = rows[from + entry]! + share * (rows[to + entry]! - rows[from + entry]!);
    const sr = signal[at]!;
    const si = signal[at + 1]!;
    const dr = twin[at]!;
    const di = twin[at + 1]!;
    signal[at] = h[0]! * sr + h[2]! * dr - sign * (h[4]! * si + h[6]! * di);
    signal[at + 1] = h[0]! * si + h[2]! * di + sign * (h[4]! * sr + h[6]! * dr);
    twin[at] = h[1]! * sr + h[3]! * dr - sign * (h[5]! * si + h[7]! * di);
    twin[at + 1] = h[1]! * si + h[3]! * di + sign * (h[5]! * sr + h[7]! * dr);
  }
}
