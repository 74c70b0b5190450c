// Most of a stream's bits are here, so this is the loop that sets the speed of everything.
import type { BitReader } from '../../bits/bit-reader.js';
import { matchIndex, matchLength } from '../../bits/huffman.js';
import { ESC_HCB, type Section, ZERO_HCB } from './section-data.js';
import { type SpectrumTable, STEP_BITS, spectrumTable } from './spectrum-tables.js';
import type { Walk } from './walk.js';

const MAX_ESCAPE_PREFIX = 8;

export function spectralData({ bits, block }: Walk, sections: readonly Section[]): void {
  const start = bits.position;
  for (const { codebook, values } of sections) {
    if (codebook === ZERO_HCB || codebook > ESC_HCB || bits.fault) continue;
    const table = spectrumTable(codebook);
    skipCodewords(bits, table, values / table.dimension);
  }
  if (bits.position > start) block.hasSpectrum = true;
  bits.span('spectral_data', start);
}

function skipCodewords(bits: BitReader, table: SpectrumTable, codewords: number): void {
  const { steps } = table;
  let position = bits.position;
  let left = codewords | 0;
  while (left > 0) {
    const step = steps[bits.window(position) >>> (32 - STEP_BITS)] ?? 0;
    const count = step >>> 10;
    if (count === 0) {
      position = skipRareCodeword(bits, table, position);
      if (bits.fault) return;
      left--;
    } else if (count <= left) {
      position += step & 31;
      left -= count;
    } else {
      position += (step >>> 5) & 31;
      left--;
    }
  }
  bits.seek(position);
}

/** A long codeword, or one with escapes: each is N ones, a zero, and N + 4 bits. */
function skipRareCodeword(bits: BitReader, { decoder, signs, escapes }: SpectrumTable, from: number): number {
  const match = decoder.match(bits.window(from));
  let position = from + matchLength(match) + (signs[matchIndex(match)] ?? 0);
  for (let left = escapes[matchIndex(match)] ?? 0; left > 0; left--) {
    const prefix = Math.clz32(~bits.window(position));
    if (prefix > MAX_ESCAPE_PREFIX) {
      bits.seek(position + MAX_ESCAPE_PREFIX + 1);
      bits.fail('a spectral escape sequence starts with more than 8 ones', position);
      break;
    }
    position += 2 * prefix + 5;
  }
  return position;
}
