// SBR and parametric stereo code differences, in codebooks whose middle entry stands for 0.
import type { BitReader } from '../../bits/bit-reader.js';
import type { BitWriter } from '../../bits/bit-writer.js';
import { CODEWORD, codeNode } from '../../bits/codewords.js';
import type { SyntaxNode } from '../../bits/field-tree.js';
import { type Codebook, HuffmanDecoder, matchIndex, matchLength } from '../../bits/huffman.js';
import { signed } from '../../text/numbers.js';

export const DIRECTIONS = ['along frequency', 'along time'];

const decoders = new Map<Codebook, HuffmanDecoder>();

/** Returns the decoder of a codebook. It is built on first use, since most streams have no SBR. */
export function decoderOf(book: Codebook): HuffmanDecoder {
  let decoder = decoders.get(book);
  if (!decoder) {
    decoder = new HuffmanDecoder(book);
    decoders.set(book, decoder);
  }
  return decoder;
}

const largestDifference = ({ lengths }: Codebook): number => lengths.length >> 1;

/** `zero` is the entry that stands for 0, where that is not the middle one. */
export function readDifferences(
  bits: BitReader,
  book: Codebook,
  count: number,
  zero = largestDifference(book),
): number[] {
  const decoder = decoderOf(book);
  const differences: number[] = [];
  while (differences.length < count) {
    const match = decoder.match(bits.window(bits.position));
    bits.seek(bits.position + matchLength(match));
    differences.push(matchIndex(match) - zero);
  }
  return differences;
}

/** Returns a node for each codeword from `start` to where the reader stands, if its tree opens them. */
export function differenceNodes(
  bits: BitReader,
  book: Codebook,
  start: number,
  zero = largestDifference(book),
): SyntaxNode[] | undefined {
  if (!bits.tree?.opensCodewords) return undefined;
  const nodes: SyntaxNode[] = [];
  for (let bit = start; bit < bits.position; ) {
    const match = decoderOf(book).match(bits.window(bit));
    nodes.push(codeNode(bits, CODEWORD, bit, matchLength(match), signed(matchIndex(match) - zero)));
    bit += matchLength(match);
  }
  return nodes;
}

/** Writes each value as its difference from the one before, or as near to that as the codebook reaches. */
export function writeDifferences(writer: BitWriter, book: Codebook, from: number, values: readonly number[]): void {
  const largest = largestDifference(book);
  let last = from;
  for (const value of values) {
    const difference = Math.max(-largest, Math.min(value - last, largest));
    writer.write(book.codewords[largest + difference] ?? 0, book.lengths[largest + difference] ?? 0);
    last += difference;
  }
}
