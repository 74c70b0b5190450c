// This file gives the values of spectral data that the walk has passed, and so meets no broken rule.
import type { BitReader } from '../../bits/bit-reader.js';
import type { SyntaxNode } from '../../bits/field-tree.js';
import { matchIndex, matchLength } from '../../bits/huffman.js';
import { bandWords, type CodedBand, type CodedChannel, forEachWindow, windowLength } from './coded-channel.js';
import { hasSpectralData } from './section-data.js';
import { tupleNodes } from './spectral-tuples.js';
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
  for (let index = 0; index < bands.length; index++) {
    const band = bands[index] as CodedBand;
    const { codebook, sfb, firstWindow, windows } = band;
    if (!hasSpectralData(codebook)) continue;
    // The bands of a section in a single window are one run of lines, which is quicker to read at once.
    const first = index;
    while (recycled && windows === 1 && index + 1 < bands.length && !bands[index + 1]?.opensSection) index++;
    const bit = position;
    const from = info.edges[sfb] ?? 0;
    const to = info.edges[sfb + 1 + index - first] ?? 0;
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
  for (let line = from; line < to; line += dimension) {
    const window = bits.window(position);
    const match = decoder.match(window);
    const entry = matchIndex(match);
    const signCount = signs[entry] ?? 0;
    position += matchLength(match) + signCount;
    const signBits = (window << matchLength(match)) & ((0 - signCount) >> 31);
    const rest = storePair(lines, line, values, entry * dimension, signBits);
    if (dimension > 2) storePair(lines, line + 2, values, entry * dimension + 2, rest);
    else if (escapes[entry]) position = readEscapes(bits, position, lines, line);
  }
  return position;
}

/**
 * Stores two values, of which each that is not 0 takes the top bit as its sign, and returns the signs that are left.
 * Signs are as good as random, so they are applied without a branch.
 */
function storePair(lines: Int16Array, line: number, values: Int8Array, at: number, signBits: number): number {
  const first = values[at] ?? 0;
  const second = values[at + 1] ?? 0;
  const later = signBits << ((0 - first) >>> 31);
  lines[line] = first * ((signBits >> 31) | 1);
  lines[line + 1] = second * ((later >> 31) | 1);
  return later << ((0 - second) >>> 31);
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
export function sectionNodes(bits: BitReader, channel: CodedChannel): SyntaxNode[] {
  const sections: CodedBand[][] = [];
  for (const band of channel.bands) {
    if (!band.spectralBits) continue;
    if (band.opensSection) sections.push([]);
    sections.at(-1)?.push(band);
  }
  return sections.map((bands) => ({
    ...sectionNode(channel, bands),
    ...(bits.tree?.opensCodewords && { children: bands.flatMap((band) => tupleNodes(bits, channel, band)) }),
  }));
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
