// This file gives the values of spectral data that the walk has passed, and so meets no broken rule.
import type { BitReader } from '../../bits/bit-reader.js';
import type { SyntaxNode } from '../../bits/field-tree.js';
import { matchIndex, matchLength } from '../../bits/huffman.js';
import { bandWords, type CodedBand, type CodedChannel, forEachWindow, windowLength } from './coded-channel.js';
import { hasSpectralData } from './section-data.js';
import { ESCAPE_VALUE, entryValues, spectrumTable } from './spectrum-tables.js';
import type { Walk } from './walk.js';

/** The word of an escape sequence is this much longer than its run of ones. */
const MIN_ESCAPE_BITS = 4;
/** A section's node shows this many of its values. */
const SHOWN_VALUES = 12;

/** Fills in the quantised lines from bit `start` on, and returns the position after the last. */
export function readQuantisedLines(
  { bits, recycled }: Walk,
  start: number,
  { info, bands, quantised }: CodedChannel,
): number {
  const length = windowLength(info);
  let position = start;
  for (const band of bands) {
    const { codebook, sfb, firstWindow, windows } = band;
    if (!hasSpectralData(codebook)) continue;
    const bit = position;
    const from = info.edges[sfb] ?? 0;
    const to = info.edges[sfb + 1] ?? 0;
    for (let at = firstWindow * length; at < (firstWindow + windows) * length; at += length)
      position = readCodewords(bits, position, codebook, quantised, at + from, at + to);
    if (!recycled) band.spectralBits = { bit, bits: position - bit };
  }
  return position;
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
    const window = bits.window(position);
    const match = decoder.match(window);
    const entry = matchIndex(match);
    const signCount = signs[entry] ?? 0;
    position += matchLength(match) + signCount;
    // The next sign is always the top bit. Signs are as good as random, so they are applied without a branch.
    let signBits = (window << matchLength(match)) & (-signCount >> 31);
    for (let at = 0; at < dimension; at++) {
      const value = values[entry * dimension + at] ?? 0;
      const negation = signBits >> 31;
      lines[first + at] = (value ^ negation) - negation;
      signBits <<= (0 - value) >>> 31;
    }
    if (escapes[entry]) position = readEscapes(bits, position, lines, first);
  }
  return position;
}

/** Gives each line of a pair that holds the escape value its true magnitude, and returns the position after those. */
function readEscapes(bits: BitReader, start: number, lines: Int16Array, first: number): number {
  let position = start;
  for (let line = first; line < first + 2; line++) {
    const value = lines[line] ?? 0;
    if (Math.abs(value) !== ESCAPE_VALUE) continue;
    const ones = Math.clz32(~bits.window(position));
    const width = ones + MIN_ESCAPE_BITS;
    lines[line] = Math.sign(value) * ((1 << width) + (bits.window(position + ones + 1) >>> (32 - width)));
    position += ones + 1 + width;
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
