import { FieldTree, type SyntaxNode } from '../bits/field-tree.js';
import { parseAdtsFrame } from './adts/frame.js';
import { parseDabUnit } from './dabplus/unit.js';
import type { FrameContent, FrameContext } from './items.js';

/** Parses a frame again with the parser that first read it. */
export function parseFrame(bytes: Uint8Array, context: FrameContext, tree?: FieldTree): FrameContent {
  return context.format === 'adts' ? parseAdtsFrame(bytes, context, tree) : parseDabUnit(bytes, context, tree);
}

/** Every field of a frame, as far as its walk goes. */
export function syntaxOf({ bytes, context }: Pick<FrameContent, 'bytes' | 'context'>): SyntaxNode[] {
  const tree = new FieldTree();
  parseFrame(bytes, context, tree);
  return tree.nodes;
}
