import { ESC_HCB } from '../syntax/section-data.js';
import { ESCAPE_VALUE, spectrumTable } from '../syntax/spectrum-tables.js';
import { SPECTRUM_CODEBOOKS } from '../tables/codebooks.js';
import type { Channel } from './channel.js';

// This file finds the entries of the spectrum codebooks that stand for a run of lines, and counts their bits.

export const MAX_MAGNITUDE = 8191;

/** Codebooks 1 to 10 come as twins, which hold the same values in codewords of other lengths. Codebook 11 is its own twin. */
export interface Twins {
  dimension: number;
  signed: boolean;
  /** An entry's index has its values as digits in this base. The entry of zeros has the index `origin`. */
  base: number;
  origin: number;
  /** These are the bits of each entry with its signs. Those in the second twin are shifted up, so that one sum counts both. */
  bits: Int32Array;
}

const TWIN_SHIFT = 16;
const TWINS = [1, 3, 5, 7, 9, ESC_HCB].map(buildTwins);
const FIRST_CODEBOOKS = Uint8Array.from(
  { length: ESCAPE_VALUE + 1 },
  (_, peak) => 1 + SPECTRUM_CODEBOOKS.findIndex(({ largestAbsoluteValue }) => largestAbsoluteValue >= peak),
);

function buildTwins(codebook: number): Twins {
  const { dimension, signed, largestAbsoluteValue, lengths } = SPECTRUM_CODEBOOKS[codebook - 1]!;
  const twinLengths = SPECTRUM_CODEBOOKS[codebook]?.lengths ?? lengths;
  return {
    dimension,
    signed,
    base: (signed ? 2 : 1) * largestAbsoluteValue + 1,
    origin: signed ? lengths.length >> 1 : 0,
    bits: Int32Array.from(
      spectrumTable(codebook).signs,
      (signs, entry) => signs + lengths[entry]! + ((signs + twinLengths[entry]!) << TWIN_SHIFT),
    ),
  };
}

export function twinsOf(codebook: number): Twins {
  return TWINS[(codebook - 1) >> 1]!;
}

/** Returns the first codebook that holds this magnitude. */
export function firstCodebookFor(peak: number): number {
  return FIRST_CODEBOOKS[Math.min(peak, ESCAPE_VALUE)]!;
}

/** The entries of a signed codebook are found by a channel's values, and all others by their magnitudes up to the escape. */
export function digitsOf({ signed }: Twins, channel: Channel): Int16Array {
  return signed ? channel.quantised : channel.magnitudes;
}

/** Returns the index of the entry for the digits from `at` on. */
export function entryAt({ dimension, base, origin }: Twins, digits: Int16Array, at: number): number {
  const two = digits[at]! * base + digits[at + 1]!;
  return origin + (dimension === 2 ? two : (two * base + digits[at + 2]!) * base + digits[at + 3]!);
}

/** An escape sequence gives a magnitude by this many bits, after a prefix that is three shorter. */
export function escapeWidth(magnitude: number): number {
  return 31 - Math.clz32(magnitude);
}

/** Counts a band's bits in a codebook and in its twin at once. `bitsIn` takes the result apart. */
export function twinBits(codebook: number, channel: Channel, band: number): number {
  const twins = twinsOf(codebook);
  const { bits, dimension } = twins;
  const digits = digitsOf(twins, channel);
  const from = channel.starts[band]!;
  const to = channel.starts[band + 1]!;
  const peak = channel.peaks[band]!;
  if (peak === 0) return bits[twins.origin]! * ((to - from) / dimension);
  let sum = 0;
  for (let at = from; at < to; at += dimension) sum += bits[entryAt(twins, digits, at)]!;
  return peak < ESCAPE_VALUE ? sum : sum + escapeBits(channel.quantised, from, to) * ((1 << TWIN_SHIFT) + 1);
}

export function bitsIn(codebook: number, ofTwins: number): number {
  return codebook & 1 ? ofTwins & ((1 << TWIN_SHIFT) - 1) : ofTwins >>> TWIN_SHIFT;
}

function escapeBits(quantised: Int16Array, from: number, to: number): number {
  let bits = 0;
  for (let line = from; line < to; line++) {
    const magnitude = Math.abs(quantised[line]!);
    if (magnitude >= ESCAPE_VALUE) bits += 2 * escapeWidth(magnitude) - 3;
  }
  return bits;
}
