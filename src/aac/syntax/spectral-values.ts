// This file gives the values of spectral data that the walk has passed, and so meets no broken rule.
import type { BitReader } from '../../bits/bit-reader.js';
import type { SyntaxNode } from '../../bits/field-tree.js';
import { matchIndex, matchLength } from '../../bits/huffman.js';
import { bandWords, type CodedBand, type CodedChannel, forEachWindow } from './coded-channel.js';
import { hasSpectralData } from './section-data.js';
import { ESCAPE_VALUE, entryValues, spectrumTable } from './spectrum-tables.js';

/** The word of an escape sequence is this much longer than its run of ones. */
const MIN_ESCAPE_BITS = 4;
/** A section's node shows this many of its values. */
const SHOWN_VALUES = 12;

/** Fills in the quantised lines from bit `start` on, and notes where each band's bits lie. */
export function readQuantisedLines(bits: BitReader, start: number, { info, bands, quantised }: CodedChannel): void {
  let position = start;
  for (const band of bands) {
    if (!hasSpectralData(band.codebook)) continue;
    const bit = position;
    forEachWindow(info, band, (from, to) => {
      position = readCodewords(bits, position, band.codebook, quantised, from, to);
    });
    band.spectralBits = { bit, bits: position - bit };
  }
}

/** Fills the lines from `from` to just below `to`, and returns the position after their codewords. */
function readCodewords(
  bits: BitReader,
  start: number,
  codebook: number,
  lines: Int16Array,
  from: number,
  to: number,
): number {
  const { decoder, dimension, signs, escapes } = spectrumTable(codebook);
  const values = entryValues(codebook);
  let position = start;
  for (let first = from; first < to; first += dimension) {
    const match = decoder.match(bits.window(position));
    const entry = matchIndex(match);
    position += matchLength(match);
    // The next sign is always the top bit. A signed codebook has none.
    let signBits = signs[entry] ? bits.window(position) : 0;
    position += signs[entry] ?? 0;
    for (let at = 0; at < dimension; at++) {
      let value = values[entry * dimension + at] ?? 0;
      if (value === 0) continue;
      if (escapes[entry] && value === ESCAPE_VALUE) {
        const ones = Math.clz32(~bits.window(position));
        const width = ones + MIN_ESCAPE_BITS;
        value = (1 << width) + (bits.window(position + ones + 1) >>> (32 - width));
        position += ones + 1 + width;
      }
      lines[first + at] = signBits < 0 ? -value : value;
      signBits <<= 1;
    }
  }
  return position;
}

/** Returns a node for each section that has spectral data. */
export function sectionNodes(channel: CodedChannel): SyntaxNode[] {
  const sections: CodedBand[][] = [];
  for (const band of channel.bands) {
    if (!band.spectralBits) continue;
    if (band.opensSection) sections.push([]);
    sections.at(-1)?.push(band);
  }
  return sections.map((bands) => sectionNode(channel, bands));
}

function sectionNode({ info, quantised }: CodedChannel, bands: readonly CodedBand[]): SyntaxNode {
  const first = bands[0] as CodedBand;
  const values: number[] = [];
  for (const band of bands) {
    if (values.length <= SHOWN_VALUES)
      forEachWindow(info, band, (from, to) => values.push(...quantised.subarray(from, to)));
  }
  const shown = `${values.slice(0, SHOWN_VALUES).join(' ')}${values.length > SHOWN_VALUES ? ' ...' : ''}`;
  return {
    name: 'spectral_section',
    bit: first.spectralBits?.bit ?? 0,
    bits: bands.reduce((sum, { spectralBits }) => sum + (spectralBits?.bits ?? 0), 0),
    meaning: `${bandWords(info, first, bands.at(-1)?.sfb)}, codebook ${first.codebook}: ${shown}`,
  };
}
