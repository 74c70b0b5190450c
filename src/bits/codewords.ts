import { binary } from '../text/numbers.js';
import type { BitReader } from './bit-reader.js';
import type { SyntaxNode } from './field-tree.js';

// A tree that opens its codewords shows each as its bits, with what they stand for.

/** This is the standard's name for a Huffman codeword. */
export const CODEWORD = 'hcod';

/** Spells a code of up to 25 bits, as in "1010 means +1". */
export function codeWords(bits: BitReader, bit: number, width: number, result: string): string {
  return `${binary(bits.window(bit) >>> (32 - width), width)} means ${result}`;
}

/** A code has no `value`, since its leading zeros count and its number says nothing. */
export function codeNode(bits: BitReader, name: string, bit: number, width: number, result: string): SyntaxNode {
  return { name, bit, bits: width, meaning: codeWords(bits, bit, width, result) };
}
