// This file finds a CRC's parameters from messages and their stored values, by algebra.
//
// With M a message of L bits and V its register at the end, M·x^16 + V = init·x^L + xorout (mod P). Two messages of one
// length cancel the right side, and so do three of any lengths. What is left is a multiple of P, so P divides the
// greatest common divisor of all such multiples. Once P is known, init and xorout are a linear system.
import { hexBytes } from '../text/numbers.js';
import { CrcEngine } from './engine.js';
import { allSolutions, type Solutions, solveLinear } from './linear.js';
import { type CrcModel, type Message, reflected } from './model.js';
import { type Ordering, reflect, reorder } from './orderings.js';
import { crcDivisors, degree, multiply, oddGcd } from './polynomial.js';

export interface Sample {
  message: Message;
  stored: number;
}

/**
 * A bit order says how bits enter and leave the register. The other orderings equal these with another `refout` or
 * `xorout`.
 */
interface BitOrder {
  refin: boolean;
  refout: boolean;
  ordering: Ordering;
}

/** A family holds the models that fit the samples and differ only in `init` and `xorout`. */
export interface Family extends BitOrder {
  poly: number;
  /** Each solution is `xorout << 16 | init`, with `xorout` as it acts on the register. */
  solutions: Solutions;
}

export const BIT_ORDERS: readonly BitOrder[] = (['normal', 'swapped'] as const).flatMap((ordering) => [
  { refin: false, refout: false, ordering },
  { refin: true, refout: true, ordering },
  { refin: false, refout: true, ordering },
  { refin: true, refout: false, ordering },
]);

/** Factoring a common multiple of a higher degree takes too long; one more sample shrinks it to almost nothing. */
const MAX_DEGREE = 2048;
/** A model gets this score if neither `init` nor `xorout` is all zeros or all ones. */
const MOST_UNUSUAL = 8;

/** Returns the families that fit, or undefined if the samples are too few to say anything of the polynomial. */
export function solveFamilies(samples: readonly Sample[], maxDegree = MAX_DEGREE): Family[] | undefined {
  const families: Family[] = [];
  const sorted = samples.toSorted((a, b) => a.message.bits - b.message.bits);
  for (const bitOrder of BIT_ORDERS) {
    const plain = sorted.map((sample) => inRegisterOrder(sample, bitOrder));
    const multiple = commonMultiple(plain);
    if (multiple === 0n || degree(multiple) > maxDegree) return undefined;
    for (const poly of multiple > 0xffffn ? crcDivisors(multiple) : []) {
      const solutions = solveInitAndXorout(plain, poly);
      if (solutions) families.push({ ...bitOrder, poly, solutions });
    }
  }
  return families;
}

function inRegisterOrder({ message, stored }: Sample, { refin, refout, ordering }: BitOrder): Sample {
  const value = reorder(stored, ordering);
  return { message: refin ? reflected(message) : message, stored: refout ? reflect(value, 16) : value };
}

function codeword({ message: { bytes, bits }, stored }: Sample): bigint {
  return ((BigInt(`0x0${hexBytes(bytes)}`) >> BigInt(8 * bytes.length - bits)) << 16n) | BigInt(stored);
}

/** Returns a multiple of the CRC polynomial, or 0 if the samples give none. The samples must be sorted by length. */
function commonMultiple(samples: readonly Sample[]): bigint {
  let common = 0n;
  const lengths: Sample[] = [];
  for (const sample of samples) {
    const sameLength = lengths.find(({ message }) => message.bits === sample.message.bits);
    const [first, second] = lengths;
    if (sameLength) common = oddGcd(common, codeword(sameLength) ^ codeword(sample));
    else if (first && second) common = oddGcd(common, multipleOfThree(first, second, sample));
    if (!sameLength) lengths.push(sample);
    if (common > 0n && common <= 0x1ffffn) break;
  }
  return common;
}

/**
 * Returns a multiple of P from samples of three lengths. The sums a + b and a + c are init·x^La times 1 + x^(Lb-La) and
 * 1 + x^(Lc-La), so they cancel once each is multiplied by the factor that only the other has.
 */
function multipleOfThree(a: Sample, b: Sample, c: Sample): bigint {
  const [toB, toC] = [b.message.bits - a.message.bits, c.message.bits - a.message.bits];
  const step = integerGcd(toB, toC);
  const series = (distance: number): bigint => BigInt(`0b${'1'.padStart(step, '0').repeat(distance / step)}`);
  return multiply(codeword(a) ^ codeword(b), series(toC)) ^ multiply(codeword(a) ^ codeword(c), series(toB));
}

function integerGcd(a: number, b: number): number {
  return b ? integerGcd(b, a % b) : a;
}

function solveInitAndXorout(samples: readonly Sample[], poly: number): Solutions | undefined {
  const engine = new CrcEngine(poly);
  const stacked = (value: (sample: Sample) => number): bigint =>
    samples.reduce((sum, sample) => (sum << 16n) | BigInt(value(sample)), 0n);
  const columns = Array.from({ length: 32 }, (_, bit) =>
    stacked(({ message }) => (bit < 16 ? engine.feedZeros(1 << bit, message.bits) : 1 << (bit - 16))),
  );
  return solveLinear(
    columns,
    stacked(({ message, stored }) => engine.feed(0, message.bytes, 0, message.bits) ^ stored),
  );
}

export function familySize({ solutions }: Family): number {
  return 2 ** solutions.free.length;
}

/**
 * Scores how unusual `init` and `xorout` are. People choose all zeros or all ones, and leave `xorout` at zero more
 * often than `init`.
 */
export function unusualness({ init, xorout }: Pick<CrcModel, 'init' | 'xorout'>): number {
  return (init === 0 || init === 0xffff ? 0 : 3) + (xorout === 0 ? 0 : xorout === 0xffff ? 1 : 5);
}

/** Returns up to `limit` of the family's models, the likeliest first. */
export function modelsOf({ poly, refin, refout, solutions }: Family, limit: number): CrcModel[] {
  const models: CrcModel[] = [];
  for (const solution of allSolutions(solutions)) {
    const [init, xorout] = [solution & 0xffff, refout ? reflect(solution >>> 16, 16) : solution >>> 16];
    if (models.length < limit || unusualness({ init, xorout }) < MOST_UNUSUAL)
      models.push({ name: null, poly, init, refin, refout, xorout });
  }
  return models.sort((a, b) => unusualness(a) - unusualness(b)).slice(0, limit);
}
