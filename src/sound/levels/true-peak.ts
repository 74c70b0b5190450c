import { kaiser } from '../../aac/transform/windows.js';

// The true peak is the highest value of a channel at four times its rate, which shows the crests between its samples.

const FACTOR = 4;
/** Each new value is interpolated from this many samples, by a sinc under a Kaiser window. */
const TAPS = 12;
const BETA = 5;
/** The samples are looked at in runs of this length, most of which are too low to need interpolating. */
const RUN = 32;
const MAX_SAMPLES = 2048;

function tapsAt(fraction: number): Float64Array {
  return Float64Array.from({ length: TAPS }, (_, tap) => {
    const distance = tap + 1 - TAPS / 2 - fraction;
    return (kaiser((2 * distance) / TAPS, BETA) * Math.sin(Math.PI * distance)) / (Math.PI * distance);
  });
}

/** The taps for three quarters are those for one quarter, backwards. */
const QUARTER = tapsAt(1 / FACTOR);
const HALF = tapsAt(2 / FACTOR);
/** No interpolated value exceeds its samples by more than this factor. */
const MAX_OVERSHOOT = Math.max(...[QUARTER, HALF].map((taps) => taps.reduce((sum, tap) => sum + Math.abs(tap), 0)));

export class PeakMeter {
  samplePeak = 0;
  truePeak = 0;
  /** New samples follow the last ones that the taps still reach. */
  readonly #input = new Float64Array(TAPS - 1 + MAX_SAMPLES);

  add(samples: Float64Array, from: number, to: number): void {
    const input = this.#input;
    const count = to - from;
    input.set(samples.subarray(from, to), TAPS - 1);
    for (let start = 0; start < count; start += RUN) {
      const end = Math.min(start + RUN, count);
      const highest = largest(input, start, end + TAPS - 1);
      this.samplePeak = Math.max(this.samplePeak, highest);
      if (MAX_OVERSHOOT * highest > this.truePeak)
        this.truePeak = Math.max(this.truePeak, highest, largestBetween(input, start, end));
    }
    input.copyWithin(0, count, count + TAPS - 1);
  }
}

function largest(values: Float64Array, from: number, to: number): number {
  let highest = 0;
  for (let at = from; at < to; at++) if (Math.abs(values[at]!) > highest) highest = Math.abs(values[at]!);
  return highest;
}

function largestBetween(input: Float64Array, from: number, to: number): number {
  let highest = 0;
  for (let first = from; first < to; first++) {
    let early = 0;
    let middle = 0;
    let late = 0;
    for (let tap = 0, mirror = TAPS - 1; tap < mirror; tap++, mirror--) {
      const before = input[first + tap]!;
      const after = input[first + mirror]!;
      early += QUARTER[tap]! * before + QUARTER[mirror]! * after;
      middle += HALF[tap]! * (before + after);
      late += QUARTER[mirror]! * before + QUARTER[tap]! * after;
    }
    highest = Math.max(highest, Math.abs(early), Math.abs(middle), Math.abs(late));
  }
  return highest;
}
