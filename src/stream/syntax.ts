import { FieldTree, type SyntaxNode } from '../bits/field-tree.js';
import { parseAdtsFrame } from './adts/frame.js';
import { parseDabUnit } from './dabplus/unit.js';
import type { FrameContent, FrameContext } from './items.js';
import { parseLoasFrame } from './loas/frame.js';
import { parseUnit } from './units/unit.js';

/** Parses a frame again with the parser that first read it. */
export function parseFrame(bytes: Uint8Array, context: FrameContext, tree?: FieldTree): FrameContent {
  if (context.format === 'adts') return parseAdtsFrame(bytes, context, tree);
  if (context.format === 'loas') return parseLoasFrame(bytes, context, tree);
  return context.format === 'dabplus' ? parseDabUnit(bytes, context, tree) : parseUnit(bytes, context, tree);
}

/** Every field of a frame, as far as its walk goes. */
export function syntaxOf({ bytes, context }: Pick<FrameContent, 'bytes' | 'context'>): SyntaxNode[] {
  const tree = new FieldTree();
  parseFrame(bytes, context, tree);
  return tree.nodes;
}
