// The header of a frame as a tree, wherever its framing keeps it.
import { audioSpecificConfig } from '../aac/config/audio-specific-config.js';
import { BitReader } from '../bits/bit-reader.js';
import { FieldTree, type SyntaxNode } from '../bits/field-tree.js';
import { superFrameHeader } from './dabplus/header.js';
import type { FrameContext } from './items.js';
import { adifHeader } from './units/adif-header.js';

/** Undefined for a framing whose header is in the frame itself. */
export function outerHeader(context: FrameContext): { bytes: Uint8Array; syntax: SyntaxNode[] } | undefined {
  if (context.format === 'adts' || context.format === 'loas') return undefined;
  const tree = new FieldTree();
  const bytes = Uint8Array.from(context.headerBytes);
  const bits = new BitReader(bytes, tree);
  if (context.format === 'dabplus') superFrameHeader(bits);
  if (context.format === 'mp4') audioSpecificConfig(bits, true);
  if (context.format === 'adif') adifHeader(bits);
  return { bytes, syntax: tree.nodes };
}
