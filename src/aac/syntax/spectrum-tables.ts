// Look-up tables that say how many bits of spectral data to pass over, without decoding a value.
import { HuffmanDecoder, matchIndex, matchLength } from '../../bits/huffman.js';
import { SPECTRUM_CODEBOOKS, type SpectrumCodebook } from '../tables/codebooks.js';

/** A step is looked up by this many bits. */
export const STEP_BITS = 12;

export interface SpectrumTable {
  dimension: number;
  decoder: HuffmanDecoder;
  /** For each codebook entry, the sign bits and the escape sequences that follow its codeword. */
  signs: Uint8Array;
  escapes: Uint8Array;
  /**
   * For each run of STEP_BITS bits, all the codewords that lie whole in it, as `count << 10 | first << 5 | all`:
   * how many they are, the bits of the first, and the bits of all, signs included. The count is 0 if the first codeword
   * is longer than the run or has an escape.
   */
  steps: Uint16Array;
}

const ESCAPE_VALUE = 16;
const tables: (SpectrumTable | undefined)[] = [];

/** For codebooks 1 to 11. Built on first use, to keep start-up short. */
export function spectrumTable(codebook: number): SpectrumTable {
  tables[codebook] ??= buildTable(SPECTRUM_CODEBOOKS[codebook - 1] as SpectrumCodebook);
  return tables[codebook];
}

function buildTable(codebook: SpectrumCodebook): SpectrumTable {
  const magnitudes = codebook.lengths.map((_, index) => unsignedValues(codebook, index));
  const table: SpectrumTable = {
    dimension: codebook.dimension,
    decoder: new HuffmanDecoder(codebook),
    signs: Uint8Array.from(magnitudes, (values) => values.filter((value) => value !== 0).length),
    escapes: Uint8Array.from(magnitudes, (values) => values.filter((value) => value === ESCAPE_VALUE).length),
    steps: new Uint16Array(1 << STEP_BITS),
  };
  for (let run = 0; run < table.steps.length; run++) table.steps[run] = stepFor(table, run << (32 - STEP_BITS));
  return table;
}

/** The values of an entry that have their signs apart: the digits of its index. */
function unsignedValues({ signed, dimension, largestAbsoluteValue }: SpectrumCodebook, index: number): number[] {
  const base = largestAbsoluteValue + 1;
  return signed ? [] : Array.from({ length: dimension }, (_, digit) => Math.floor(index / base ** digit) % base);
}

function stepFor({ decoder, signs, escapes }: SpectrumTable, window: number): number {
  let count = 0;
  let first = 0;
  let all = 0;
  while (all < STEP_BITS) {
    const match = decoder.match(window << all);
    if (all + matchLength(match) > STEP_BITS || escapes[matchIndex(match)]) break;
    all += matchLength(match) + (signs[matchIndex(match)] ?? 0);
    if (count++ === 0) first = all;
  }
  return (count << 10) | (first << 5) | all;
}
