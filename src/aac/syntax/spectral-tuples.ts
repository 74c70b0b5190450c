import type { BitReader } from '../../bits/bit-reader.js';
import { CODEWORD, codeNode } from '../../bits/codewords.js';
import type { SyntaxNode } from '../../bits/field-tree.js';
import { matchIndex, matchLength } from '../../bits/huffman.js';
import { type CodedBand, type CodedChannel, forEachWindow, windowLength } from './coded-channel.js';
import { ESCAPE_VALUE, entryValues, escapeBits, spectrumTable } from './spectrum-tables.js';

// This file takes spectral data that the walk has passed apart into tuples, each with its codeword, signs and escapes.

const ESCAPE_NAMES = ['hcod_esc_y', 'hcod_esc_z'];

/** Returns a node for each tuple of a band, whose lines have been read. */
export function tupleNodes(bits: BitReader, { info, quantised }: CodedChannel, band: CodedBand): SyntaxNode[] {
  const { dimension } = spectrumTable(band.codebook);
  const length = windowLength(info);
  const nodes: SyntaxNode[] = [];
  let bit = band.spectralBits?.bit ?? 0;
  forEachWindow(info, band, (from, to) => {
    const window = info.short ? ` of window ${Math.floor(from / length)}` : '';
    for (let line = from; line < to; line += dimension) {
      const values = Array.from(quantised.subarray(line, line + dimension));
      const children = partsOf(bits, bit, band.codebook, values);
      const width = children.reduce((sum, part) => sum + part.bits, 0);
      const meaning = `${values.join(' ')} in lines ${line % length}-${(line % length) + dimension - 1}${window}`;
      nodes.push({ name: 'spectral_tuple', bit, bits: width, meaning, children });
      bit += width;
    }
  });
  return nodes;
}

function partsOf(bits: BitReader, start: number, codebook: number, values: readonly number[]): SyntaxNode[] {
  const { decoder, dimension, signs, escapes } = spectrumTable(codebook);
  const parts: SyntaxNode[] = [];
  let bit = start;
  const add = (name: string, width: number, result: string): void => {
    parts.push(codeNode(bits, name, bit, width, result));
    bit += width;
  };
  const match = decoder.match(bits.window(start));
  const entry = matchIndex(match);
  add(
    CODEWORD,
    matchLength(match),
    entryValues(codebook)
      .subarray(entry * dimension, (entry + 1) * dimension)
      .join(' '),
  );
  const signCount = signs[entry] ?? 0;
  if (signCount > 0) {
    const marks = values.filter(Boolean).map((value) => (value < 0 ? '-' : '+'));
    add(dimension > 2 ? 'quad_sign_bits' : 'pair_sign_bits', signCount, marks.join(' '));
  }
  if (escapes[entry])
    ESCAPE_NAMES.forEach((name, at) => {
      const magnitude = Math.abs(values[at] ?? 0);
      if (magnitude >= ESCAPE_VALUE) add(name, escapeBits(bits.window(bit)), String(magnitude));
    });
  return parts;
}
