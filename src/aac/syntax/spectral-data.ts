// Most of a stream's bits are here, so this is the loop that sets the speed of everything.
import type { BitReader } from '../../bits/bit-reader.js';
import { matchIndex, matchLength } from '../../bits/huffman.js';
import type { CodedChannel } from './coded-channel.js';
import { hasSpectralData, type Sections } from './section-data.js';
import { readQuantisedLines, sectionNodes } from './spectral-values.js';
import { computeStep, escapeBits, type SpectrumTable, STEP_BITS, spectrumTable } from './spectrum-tables.js';
import type { Walk } from './walk.js';

const MAX_ESCAPE_PREFIX = 8;

export function spectralData(walk: Walk, sections: Sections, channel?: CodedChannel): void {
  const { bits, block } = walk;
  const start = bits.position;
  if (!walk.recycled) stepOver(bits, sections);
  if (channel && !bits.fault) bits.seek(readQuantisedLines(walk, start, channel));
  if (bits.position > start) block.hasSpectrum = true;
  if (!bits.fault) bits.group('spectral_data', start, channel && bits.tree && sectionNodes(bits, channel));
}

function stepOver(bits: BitReader, { count, codebooks, values }: Sections): void {
  for (let at = 0; at < count; at++) {
    const codebook = codebooks[at] ?? 0;
    if (!hasSpectralData(codebook) || bits.fault) continue;
    const table = spectrumTable(codebook);
    skipCodewords(bits, table, (values[at] ?? 0) / table.dimension);
  }
}

/** Skips codewords a step at a time. `SpectrumTable.steps` gives the packing that the shifts and masks take apart. */
function skipCodewords(bits: BitReader, table: SpectrumTable, codewords: number): void {
  const { steps } = table;
  let position = bits.position | 0;
  for (let left = codewords | 0; left > 0; left--) {
    let window = bits.fullWindow(position);
    let step = steps[window >>> (32 - STEP_BITS)] ?? 0;
    for (let count = step >>> 10; count > 0 && count < left; count = step >>> 10) {
      const length = step & 31;
      // Each look-up depends on the last. It needs only bits that are here, so it does not wait for the refill.
      step = steps[(window << length) >>> (32 - STEP_BITS)] ?? 0;
      window = (window << length) | (bits.window(position + 32) >>> (32 - length));
      position = (position + length) | 0;
      left -= count;
    }
    if (step >>> 10 === left) {
      position += step & 31;
      break;
    }
    if (step >>> 10 > 0) position += (step >>> 5) & 31;
    else {
      if (step === 0) computeStep(table, window);
      position = skipRareCodeword(bits, table, position) | 0;
      if (bits.fault) return;
    }
  }
  bits.seek(position);
}

/** Skips one codeword that is too long for the table or has escapes. */
function skipRareCodeword(bits: BitReader, { decoder, signs, escapes }: SpectrumTable, from: number): number {
  const match = decoder.match(bits.window(from));
  let position = from + matchLength(match) + (signs[matchIndex(match)] ?? 0);
  for (let left = escapes[matchIndex(match)] ?? 0; left > 0; left--) {
    const window = bits.window(position);
    if (Math.clz32(~window) > MAX_ESCAPE_PREFIX) {
      bits.seek(position + MAX_ESCAPE_PREFIX + 1);
      bits.fail('a spectral escape sequence starts with more than 8 ones', position);
      break;
    }
    position += escapeBits(window);
  }
  return position;
}
