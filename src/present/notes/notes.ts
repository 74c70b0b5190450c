import { ERROR_NODE, type SyntaxNode } from '../../bits/field-tree.js';
import { sentence } from '../../text/words.js';
import { BLOCK_NOTES } from './blocks.js';
import { CONFIG_NOTES } from './configs.js';
import type { NoteTable } from './entry.js';
import { FRAMING_NOTES } from './framings.js';
import { SBR_NOTES } from './sbr.js';
import { USAC_NOTES } from './usac.js';

// A note explains a node of the syntax tree. The table is large, so only code that shows a note loads this file.

const NOTES: NoteTable = { ...FRAMING_NOTES, ...CONFIG_NOTES, ...BLOCK_NOTES, ...SBR_NOTES, ...USAC_NOTES };

export interface ExplainedNode extends Omit<SyntaxNode, 'children'> {
  note?: string | undefined;
  children?: ExplainedNode[];
}

/** Says only what a field is for, as suits a table that shows its meaning too. */
export function purposeOf(name: string): string | undefined {
  const entry = NOTES[name];
  return typeof entry === 'string' ? entry : entry?.[0];
}

/** Says what a field or group is for, and what its value does here. `parent` is the name of the group that holds it. */
export function noteOn({ name, bit, value, meaning }: SyntaxNode, parent = ''): string | undefined {
  if (name === ERROR_NODE) return sentence(`decoding stops at bit ${bit}: ${meaning}`);
  const entry = NOTES[`${parent}/${name}`] ?? NOTES[name];
  if (entry === undefined) return undefined;
  const [purpose, effect] = typeof entry === 'string' ? [entry] : entry;
  const own = value === undefined ? undefined : typeof effect === 'function' ? effect(value) : effect?.[value];
  // The meaning of an element is only its abbreviation, which the purpose has.
  const here = own ?? (purpose.includes(`(${meaning})`) ? undefined : meaning);
  return here ? `${purpose} ${sentence(`here: ${here}`)}` : purpose;
}

/** Returns the tree with a note on each node. */
export function explained(nodes: readonly SyntaxNode[], parent?: string): ExplainedNode[] {
  return nodes.map(({ children, ...node }) => ({
    ...node,
    note: noteOn(node, parent),
    ...(children && { children: explained(children, node.name) }),
  }));
}
