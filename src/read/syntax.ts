import { FieldTree, type SyntaxNode } from '../bits/field-tree.js';
import type { FrameContent, FrameContext } from '../items/item.js';
import { framingOf } from './formats.js';

/** Parses a frame again with the parser that first read it. */
export function parseFrame(bytes: Uint8Array, context: FrameContext, tree?: FieldTree): FrameContent {
  return framingOf({ context }).parse(bytes, context, tree);
}

/** Returns the syntax tree of a frame, as far as the frame can be parsed. */
export function syntaxOf(
  { bytes, context }: Pick<FrameContent, 'bytes' | 'context'>,
  { opensCodewords = false } = {},
): SyntaxNode[] {
  const tree = new FieldTree({ opensCodewords });
  parseFrame(bytes, context, tree);
  return tree.nodes;
}

/** Returns the tree with `scale_factor_data` and `spectral_data` as single fields, which is much quicker. */
export function outlineOf({ bytes, context }: Pick<FrameContent, 'bytes' | 'context'>): SyntaxNode[] {
  const tree = new FieldTree({ opensBands: false });
  parseFrame(bytes, context, tree);
  return tree.nodes;
}

/** Returns the header that a frame shares with others, or undefined if its framing gives each frame its own. */
export function sharedHeaderOf(context: FrameContext): { bytes: Uint8Array; syntax: SyntaxNode[] } | undefined {
  const tree = new FieldTree();
  const bytes = framingOf({ context }).sharedHeader?.(context, tree);
  return bytes && { bytes, syntax: tree.nodes };
}
