// These look-up tables say how many bits of spectral data to skip, and, only on request, which values a codeword has.
import { HuffmanDecoder, matchIndex, matchLength } from '../../bits/huffman.js';
import { SPECTRUM_CODEBOOKS, type SpectrumCodebook } from '../tables/codebooks.js';

/** A step skips several codewords at once, and is looked up by this many bits. */
export const STEP_BITS = 11;

export interface SpectrumTable {
  dimension: number;
  decoder: HuffmanDecoder;
  /** These arrays count the sign bits and the escape sequences that follow the codeword of each codebook entry. */
  signs: Uint8Array;
  escapes: Uint8Array;
  /**
   * A step sums up the codewords that lie whole in a run of STEP_BITS bits, as `count << 10 | first << 5 | all`:
   * how many they are, the bits of the first, and the bits of all, signs included. The count is 0 if the first codeword
   * is longer than the run or has an escape. A short file needs few entries, so each is 0 until it is needed.
   */
  steps: Uint16Array;
}

/** This value marks a step that has been computed and has a count of 0. */
const NO_STEP = 1;
export const ESCAPE_VALUE = 16;
const tables: (SpectrumTable | undefined)[] = [];
const valueTables: (Int8Array | undefined)[] = [];

/** Returns the table for one of codebooks 1 to 11. It is built on first use, to keep start-up short. */
export function spectrumTable(codebook: number): SpectrumTable {
  tables[codebook] ??= buildTable(SPECTRUM_CODEBOOKS[codebook - 1] as SpectrumCodebook);
  return tables[codebook];
}

/** Returns the values of one codebook entry after another. In an unsigned codebook they are magnitudes. */
export function entryValues(codebook: number): Int8Array {
  valueTables[codebook] ??= buildValues(SPECTRUM_CODEBOOKS[codebook - 1] as SpectrumCodebook);
  return valueTables[codebook];
}

/** An entry's values are the digits of its index, most significant first. */
function buildValues({ dimension, signed, largestAbsoluteValue, lengths }: SpectrumCodebook): Int8Array {
  const lowest = signed ? -largestAbsoluteValue : 0;
  const base = largestAbsoluteValue - lowest + 1;
  return Int8Array.from({ length: lengths.length * dimension }, (_, at) => {
    const weight = base ** (dimension - 1 - (at % dimension));
    return lowest + (Math.floor(Math.floor(at / dimension) / weight) % base);
  });
}

function buildTable(codebook: SpectrumCodebook): SpectrumTable {
  const { dimension, signed, largestAbsoluteValue, lengths } = codebook;
  const [signs, escapes] = [new Uint8Array(lengths.length), new Uint8Array(lengths.length)];
  const base = largestAbsoluteValue + 1;
  // In an unsigned codebook, an entry's values are the digits of its index.
  for (let index = 0; index < lengths.length && !signed; index++) {
    for (let rest = index; rest > 0; rest = Math.floor(rest / base)) {
      if (rest % base !== 0) signs[index] = (signs[index] ?? 0) + 1;
      if (rest % base === ESCAPE_VALUE) escapes[index] = (escapes[index] ?? 0) + 1;
    }
  }
  return { dimension, decoder: new HuffmanDecoder(codebook), signs, escapes, steps: new Uint16Array(1 << STEP_BITS) };
}

/** Returns the length of the escape sequence at the top of `window`, which is N ones, a zero, and N + 4 bits. */
export function escapeBits(window: number): number {
  return 2 * Math.clz32(~window) + 5;
}

/** Fills in the step for the run at the top of `window`. */
export function computeStep({ decoder, signs, escapes, steps }: SpectrumTable, window: number): void {
  let count = 0;
  let first = 0;
  let all = 0;
  while (all < STEP_BITS) {
    const match = decoder.match(window << all);
    if (all + matchLength(match) > STEP_BITS || escapes[matchIndex(match)]) break;
    all += matchLength(match) + (signs[matchIndex(match)] ?? 0);
    if (count++ === 0) first = all;
  }
  steps[window >>> (32 - STEP_BITS)] = (count << 10) | (first << 5) | all || NO_STEP;
}
