// This is the one FFT. It works in place on complex values, each a real part followed by an imaginary one.

/** A pass joins `radix` transforms of `span` points each into one. */
interface Pass {
  radix: number;
  span: number;
  /** These turn the inputs of one butterfly after another, leaving out the first of each. */
  twiddles: Float64Array;
  /** An odd radix is computed as a plain sum, over these roots of unity. */
  roots: Float64Array;
}

const RADICES = [4, 3, 5];
const TURNED = new Float64Array(2 * Math.max(...RADICES));

/** Returns `count` values of exp(i·angle), times a gain. */
export function phasors(count: number, angleOf: (index: number) => number, gain = 1): Float64Array {
  return Float64Array.from({ length: 2 * count }, (_, at) => gain * (at & 1 ? Math.sin : Math.cos)(angleOf(at >> 1)));
}

/** Computes X[k] = Σ x[n]·exp(−2πi·nk/size), for a size that is a multiple of 4 and has no prime factor above 5. */
export class Fft {
  readonly data: Float64Array;
  /**
   * Input n belongs at `data[places[n]]`, and the output comes in order. Every caller turns its input first, and so sorts
   * it at no cost.
   */
  readonly places: Int32Array;
  readonly #firstRadix: number;
  readonly #passes: Pass[] = [];

  /** `data` holds `count` transforms, one after another, which are run together. */
  constructor(size: number, count = 1) {
    this.data = new Float64Array(2 * size * count);
    // The first pass needs no twiddles, and takes an odd factor of 2 if there is one.
    this.#firstRadix = Math.log2(size & -size) % 2 ? 8 : 4;
    for (let span = this.#firstRadix; span < size; ) {
      const radix = RADICES.find((factor) => (size / span) % factor === 0);
      if (!radix) throw new RangeError(`There is no FFT of ${size} points`);
      this.#passes.push(passOf(radix, span));
      span *= radix;
    }
    this.places = Int32Array.from({ length: size }, (_, index) => 2 * this.#placeOf(index));
  }

  run(): void {
    const { data } = this;
    if (this.#firstRadix === 8) firstPassOf8(data);
    else firstPassOf4(data);
    for (const pass of this.#passes) {
      if (pass.radix === 4) passOf4(data, pass);
      else oddPass(data, pass);
    }
  }

  #placeOf(index: number): number {
    let [place, rest] = [0, index];
    for (const { radix, span } of this.#passes.toReversed()) {
      place += span * (rest % radix);
      rest = Math.floor(rest / radix);
    }
    return place + rest;
  }
}

function passOf(radix: number, span: number): Pass {
  const turns = (at: number): number => Math.floor(at / (radix - 1)) * (1 + (at % (radix - 1)));
  return {
    radix,
    span,
    twiddles: phasors(span * (radix - 1), (at) => (-2 * Math.PI * turns(at)) / (radix * span)),
    roots: phasors(radix * radix, (at) => (-2 * Math.PI * Math.floor(at / radix) * (at % radix)) / radix),
  };
}

function firstPassOf4(data: Float64Array): void {
  for (let at = 0; at < data.length; at += 8)
    butterfly(
      data,
      at,
      2,
      data[at]!,
      data[at + 1]!,
      data[at + 2]!,
      data[at + 3]!,
      data[at + 4]!,
      data[at + 5]!,
      data[at + 6]!,
      data[at + 7]!,
    );
}

/** The sums of the two halves give the even outputs, and their differences, turned by eighths, the odd ones. */
function firstPassOf8(data: Float64Array): void {
  for (let at = 0; at < data.length; at += 16) {
    const ar = data[at]! - data[at + 8]!;
    const ai = data[at + 1]! - data[at + 9]!;
    const br = (data[at + 2]! - data[at + 10]!) * Math.SQRT1_2;
    const bi = (data[at + 3]! - data[at + 11]!) * Math.SQRT1_2;
    const cr = data[at + 4]! - data[at + 12]!;
    const ci = data[at + 5]! - data[at + 13]!;
    const dr = (data[at + 6]! - data[at + 14]!) * Math.SQRT1_2;
    const di = (data[at + 7]! - data[at + 15]!) * Math.SQRT1_2;
    butterfly(
      data,
      at,
      4,
      data[at]! + data[at + 8]!,
      data[at + 1]! + data[at + 9]!,
      data[at + 2]! + data[at + 10]!,
      data[at + 3]! + data[at + 11]!,
      data[at + 4]! + data[at + 12]!,
      data[at + 5]! + data[at + 13]!,
      data[at + 6]! + data[at + 14]!,
      data[at + 7]! + data[at + 15]!,
    );
    butterfly(data, at + 2, 4, ar, ai, br + bi, bi - br, ci, -cr, di - dr, -dr - di);
  }
}

function passOf4(data: Float64Array, { span, twiddles }: Pass): void {
  const step = 2 * span;
  for (let first = 0, turn = 0; first < step; first += 2, turn += 6) {
    const ur = twiddles[turn]!;
    const ui = twiddles[turn + 1]!;
    const vr = twiddles[turn + 2]!;
    const vi = twiddles[turn + 3]!;
    const wr = twiddles[turn + 4]!;
    const wi = twiddles[turn + 5]!;
    for (let at = first; at < data.length; at += 4 * step) {
      const br = data[at + step]!;
      const bi = data[at + step + 1]!;
      const cr = data[at + 2 * step]!;
      const ci = data[at + 2 * step + 1]!;
      const dr = data[at + 3 * step]!;
      const di = data[at + 3 * step + 1]!;
      butterfly(
        data,
        at,
        step,
        data[at]!,
        data[at + 1]!,
        br * ur - bi * ui,
        br * ui + bi * ur,
        cr * vr - ci * vi,
        cr * vi + ci * vr,
        dr * wr - di * wi,
        dr * wi + di * wr,
      );
    }
  }
}

/** Stores the transform of the four values a to d, from `at` on and `step` apart. */
function butterfly(
  data: Float64Array,
  at: number,
  step: number,
  ar: number,
  ai: number,
  br: number,
  bi: number,
  cr: number,
  ci: number,
  dr: number,
  di: number,
): void {
  data[at] = ar + cr + (br + dr);
  data[at + 1] = ai + ci + (bi + di);
  data[at + step] = ar - cr + (bi - di);
  data[at + step + 1] = ai - ci - (br - dr);
  data[at + 2 * step] = ar + cr - (br + dr);
  data[at + 2 * step + 1] = ai + ci - (bi + di);
  data[at + 3 * step] = ar - cr - (bi - di);
  data[at + 3 * step + 1] = ai - ci + (br - dr);
}

function oddPass(data: Float64Array, { radix, span, twiddles, roots }: Pass): void {
  const step = 2 * span;
  for (let first = 0; first < step; first += 2) {
    for (let at = first; at < data.length; at += radix * step) {
      TURNED[0] = data[at]!;
      TURNED[1] = data[at + 1]!;
      for (let n = 1, turn = first * (radix - 1); n < radix; n++, turn += 2) {
        const re = data[at + n * step]!;
        const im = data[at + n * step + 1]!;
        TURNED[2 * n] = re * twiddles[turn]! - im * twiddles[turn + 1]!;
        TURNED[2 * n + 1] = re * twiddles[turn + 1]! + im * twiddles[turn]!;
      }
      for (let k = 0, root = 0; k < radix; k++) {
        let re = 0;
        let im = 0;
        for (let n = 0; n < 2 * radix; n += 2, root += 2) {
          re += TURNED[n]! * roots[root]! - TURNED[n + 1]! * roots[root + 1]!;
          im += TURNED[n]! * roots[root + 1]! + TURNED[n + 1]! * roots[root]!;
        }
        data[at + k * step] = re;
        data[at + k * step + 1] = im;
      }
    }
  }
}
