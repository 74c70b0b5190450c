// The code is RS(120,110) over GF(256). A super frame interleaves `stride` codewords, and byte j of codeword i is its
// byte i + j·stride.

export const CODEWORD_BYTES = 120;
export const DATA_BYTES = 110;
const PARITY_BYTES = CODEWORD_BYTES - DATA_BYTES;

const FIELD_POLYNOMIAL = 0x11d;
const EXP = new Uint8Array(512);
const LOG = new Uint8Array(256);
for (let power = 0, value = 1; power < 510; power++, value = (value << 1) ^ (value & 0x80 ? FIELD_POLYNOMIAL : 0)) {
  EXP[power] = value;
  if (power < 255) LOG[value] = power;
}

const exp = (power: number): number => EXP[power] ?? 0;
const log = (value: number): number => LOG[value] ?? 0;
const times = (a: number, b: number): number => (a && b ? exp(log(a) + log(b)) : 0);
const over = (a: number, b: number): number => (a ? exp(log(a) + 255 - log(b)) : 0);

/** The generator polynomial has the roots α^0 to α^9. These are its coefficients from x^9 down. */
const GENERATOR = [0xd8, 0xc2, 0x9f, 0x6f, 0xc7, 0x5e, 0x5f, 0x71, 0x9d, 0xc1];

/**
 * These tables hold the generator times each byte, in three words, so that an intact codeword costs three look-ups a
 * byte.
 */
const [HIGH, MIDDLE, LOW] = [0, 4, 8].map((first) =>
  Int32Array.from({ length: 256 }, (_, byte) =>
    [0, 1, 2, 3].reduce((word, at) => (word << 8) | times(byte, GENERATOR[first + at] ?? 0), 0),
  ),
) as [Int32Array, Int32Array, Int32Array];

const difference = new Uint8Array(PARITY_BYTES);

/** Says whether the computed parity equals the stored one, and leaves the XOR of the two in `difference`. */
function compareParity(bytes: Uint8Array, first: number, stride: number): boolean {
  let [high, middle, low] = [0, 0, 0];
  const parity = first + DATA_BYTES * stride;
  for (let at = first; at < parity; at += stride) {
    const feedback = (high >>> 24) ^ (bytes[at] ?? 0);
    high = ((high << 8) | (middle >>> 24)) ^ (HIGH[feedback] ?? 0);
    middle = ((middle << 8) | (low >>> 24)) ^ (MIDDLE[feedback] ?? 0);
    low = (low << 8) ^ (LOW[feedback] ?? 0);
  }
  let any = 0;
  for (let index = 0; index < PARITY_BYTES; index++) {
    const word = index < 4 ? high : index < 8 ? middle : low;
    const byte = ((word >>> (24 - 8 * (index & 3))) & 0xff) ^ (bytes[parity + index * stride] ?? 0);
    difference[index] = byte;
    any |= byte;
  }
  return any === 0;
}

export function writeParity(bytes: Uint8Array, first: number, stride: number): void {
  compareParity(bytes, first, stride);
  difference.forEach((byte, index) => {
    const at = first + (DATA_BYTES + index) * stride;
    bytes[at] = (bytes[at] ?? 0) ^ byte;
  });
}

/**
 * Returns the place and the XOR value of each wrong byte of a codeword. Returns undefined if more than five bytes are
 * wrong, as far as the code can tell.
 */
export function codewordErrors(
  bytes: Uint8Array,
  first: number,
  stride: number,
): { at: number; by: number }[] | undefined {
  if (compareParity(bytes, first, stride)) return [];
  // The remainder has the codeword's own value at each root of the generator.
  const remainder = Array.from(difference).reverse();
  const syndromes = remainder.map((_, power) => valueAt(remainder, exp(power)));
  const locator = locatorOf(syndromes);
  if (!locator) return undefined;
  const places: number[] = [];
  for (let power = 0; power < CODEWORD_BYTES; power++) if (valueAt(locator, exp(255 - power)) === 0) places.push(power);
  if (places.length !== locator.length - 1) return undefined;
  // Forney's formula gives the values.
  const evaluator = syndromes.map((_, term) =>
    locator.reduce((sum, factor, at) => sum ^ times(factor, syndromes[term - at] ?? 0), 0),
  );
  const derivative = locator.slice(1).map((factor, term) => (term % 2 ? 0 : factor));
  return places.map((power) => ({
    at: first + (CODEWORD_BYTES - 1 - power) * stride,
    by: times(exp(power), over(valueAt(evaluator, exp(255 - power)), valueAt(derivative, exp(255 - power)))),
  }));
}

/** Evaluates a polynomial whose lowest term comes first. */
function valueAt(polynomial: readonly number[], x: number): number {
  let value = 0;
  for (let term = polynomial.length - 1; term >= 0; term--) value = times(value, x) ^ (polynomial[term] ?? 0);
  return value;
}

/**
 * Returns the error locator polynomial by the Berlekamp-Massey algorithm, or undefined if there are too many errors.
 */
function locatorOf(syndromes: readonly number[]): number[] | undefined {
  let [locator, earlier] = [[1], [1]];
  let [errors, shift, earlierDiscrepancy] = [0, 1, 1];
  for (let step = 0; step < PARITY_BYTES; step++, shift++) {
    let discrepancy = 0;
    for (let term = 0; term <= errors; term++) discrepancy ^= times(locator[term] ?? 0, syndromes[step - term] ?? 0);
    if (discrepancy === 0) continue;
    const next = locator.slice();
    for (let term = 0; term < earlier.length + shift; term++) {
      next[term] =
        (next[term] ?? 0) ^
        (term < shift ? 0 : times(over(discrepancy, earlierDiscrepancy), earlier[term - shift] ?? 0));
    }
    if (2 * errors <= step) [earlier, errors, earlierDiscrepancy, shift] = [locator, step + 1 - errors, discrepancy, 0];
    locator = next;
  }
  return errors <= PARITY_BYTES / 2 ? locator.slice(0, errors + 1) : undefined;
}
