// The header of a frame as a tree, wherever its framing keeps it.
import { BitReader } from '../bits/bit-reader.js';
import { FieldTree, type SyntaxNode } from '../bits/field-tree.js';
import { superFrameHeader } from './dabplus/header.js';
import type { FrameContext } from './items.js';

/** Undefined for a framing whose header is in the frame itself. */
export function outerHeader(context: FrameContext): { bytes: Uint8Array; syntax: SyntaxNode[] } | undefined {
  if (context.format === 'adts') return undefined;
  const tree = new FieldTree();
  const bytes = Uint8Array.from(context.headerBytes);
  superFrameHeader(new BitReader(bytes, tree));
  return { bytes, syntax: tree.nodes };
}
