// ITU-R BS.1770 weights a channel by a shelf for the head and by a high-pass. It gives them for 48 kHz, and these are the
// analogue filters from which they follow at any rate.

const SHELF = {
  frequency: 1681.974450955533,
  q: 0.7071752369554196,
  decibels: 3.999843853973347,
  slope: 0.4996667741545416,
};
const HIGH_PASS = { frequency: 38.13547087602444, q: 0.5003270373238773 };
/** A filter that has died away this far is stopped, since the smallest numbers are slow to compute with. */
const NEGLIGIBLE = 1e-20;

/** Returns the bilinear transform of high·s² + middle·s/q + 1, scaled as the denominator must be to start with 1. */
function polynomial({ frequency, q }: typeof HIGH_PASS, sampleRate: number, high = 1, middle = 1): number[] {
  const k = Math.tan((Math.PI * frequency) / sampleRate);
  const terms = [high + (middle * k) / q + k * k, 2 * (k * k - high), high - (middle * k) / q + k * k];
  return terms.map((term) => term / (1 + k / q + k * k));
}

export class KWeighting {
  readonly #coefficients: Float64Array;
  readonly #state = new Float64Array(4);

  constructor(sampleRate: number) {
    const gain = 10 ** (SHELF.decibels / 20);
    this.#coefficients = Float64Array.from([
      ...polynomial(SHELF, sampleRate, gain, gain ** SHELF.slope),
      ...polynomial(SHELF, sampleRate).slice(1),
      ...polynomial(HIGH_PASS, sampleRate).slice(1),
    ]);
  }

  /** Filters the samples from `from` to just below `to`, and returns the sum of their squares. */
  energy(samples: Float64Array, from: number, to: number): number {
    const [coefficients, state] = [this.#coefficients, this.#state];
    const b0 = coefficients[0]!;
    const b1 = coefficients[1]!;
    const b2 = coefficients[2]!;
    const a1 = coefficients[3]!;
    const a2 = coefficients[4]!;
    const c1 = coefficients[5]!;
    const c2 = coefficients[6]!;
    let shelf1 = state[0]!;
    let shelf2 = state[1]!;
    let high1 = state[2]!;
    let high2 = state[3]!;
    let sum = 0;
    for (let n = from; n < to; n++) {
      const sample = samples[n]!;
      const shelved = b0 * sample + shelf1;
      shelf1 = b1 * sample + shelf2 - a1 * shelved;
      shelf2 = b2 * sample - a2 * shelved;
      const weighted = shelved + high1;
      high1 = high2 - 2 * shelved - c1 * weighted;
      high2 = shelved - c2 * weighted;
      sum += weighted * weighted;
    }
    const share = Math.abs(high1) + Math.abs(shelf1) > NEGLIGIBLE ? 1 : 0;
    state[0] = share * shelf1;
    state[1] = share * shelf2;
    state[2] = share * high1;
    state[3] = share * high2;
    return sum;
  }
}
