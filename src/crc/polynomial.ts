// This file does arithmetic on polynomials over GF(2). Bit n of a bigint is the coefficient of x^n.

/** Every polynomial of degree 16 or less is below x^17. */
const X_17 = 0x20000;

export function degree(polynomial: bigint): number {
  const digits = polynomial.toString(16);
  return 4 * digits.length + 27 - Math.clz32(Number.parseInt(digits.charAt(0), 16));
}

/** Returns the product, which is quick to find when `sparse` has few terms. */
export function multiply(polynomial: bigint, sparse: bigint): bigint {
  const digits = sparse.toString(2);
  let product = 0n;
  for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1)) {
    product ^= polynomial << BigInt(digits.length - 1 - at);
  }
  return product;
}

export function divide(dividend: bigint, divisor: bigint): bigint {
  const width = degree(divisor);
  let [quotient, rest] = [0n, dividend];
  for (let shift = degree(rest) - width; shift >= 0; shift = degree(rest) - width) {
    quotient |= 1n << BigInt(shift);
    rest ^= divisor << BigInt(shift);
  }
  return quotient;
}

/**
 * Returns the greatest common divisor without its factors of x, which no CRC polynomial has. The binary method needs no
 * division.
 */
export function oddGcd(first: bigint, second: bigint): bigint {
  let [a, b] = [withoutX(first), withoutX(second)];
  while (a && b) {
    if (a > b) a = withoutX(a ^ b);
    else b = withoutX(a ^ b);
  }
  return a || b;
}

function withoutX(polynomial: bigint): bigint {
  for (let rest = polynomial; rest; rest >>= 32n) {
    const low = Number(BigInt.asUintN(32, rest));
    if (low) return rest >> BigInt(31 - Math.clz32(low & -low));
  }
  return 0n;
}

/** Returns the divisors of degree 16 of an odd polynomial, each without its top term, as CRC models write it. */
export function crcDivisors(polynomial: bigint): number[] {
  let products = new Set([1n]);
  for (const factor of smallFactors(polynomial)) {
    const larger = [...products].map((product) => multiply(product, factor)).filter((product) => product < X_17);
    products = new Set([...products, ...larger]);
  }
  return [...products].filter((product) => product > 0xffffn).map((product) => Number(product & 0xffffn));
}

/** Returns the irreducible factors up to degree 16, with repeats. */
function smallFactors(polynomial: bigint): bigint[] {
  const factors: bigint[] = [];
  let rest = polynomial;
  let digits = rest.toString(2);
  for (let factor = 3; factor < X_17 && 2 * (31 - Math.clz32(factor)) < digits.length; factor += 2) {
    while (divides(factor, digits)) {
      factors.push(BigInt(factor));
      rest = divide(rest, BigInt(factor));
      digits = rest.toString(2);
    }
  }
  return rest > 1n && rest < X_17 ? [...factors, rest] : factors;
}

function divides(factor: number, digits: string): boolean {
  const top = 31 - Math.clz32(factor);
  let remainder = 0;
  for (let at = 0; at < digits.length; at++) {
    remainder = (remainder << 1) | (digits.charCodeAt(at) & 1);
    remainder ^= factor & -(remainder >>> top);
  }
  return remainder === 0;
}
