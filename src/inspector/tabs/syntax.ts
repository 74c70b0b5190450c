// The Syntax tab shows every field of the frame in a collapsible tree.
import { ERROR_NODE, pathToBit, type SyntaxNode } from '../../bits/field-tree.js';
import { noteOn } from '../../present/notes/notes.js';
import type { LoadedItem } from '../model/item-store.js';
import { budgetOf, budgetRanges } from './bit-budget.js';
import { type Line, type Pane, text } from './pane.js';
import { flippedBitOf, flipRanges, problemRows } from './status.js';

type ExpandedGroups = Readonly<Record<string, boolean>>;

export interface KeyedNode {
  key: string;
  node: SyntaxNode;
  depth: number;
  /** This is the name of the group that holds the node. */
  group: string | undefined;
}

/**
 * Returns the nodes in stream order, each keyed by its path. A node's children are included only if `enters` accepts
 * the node.
 */
export function keyedNodes(
  nodes: readonly SyntaxNode[],
  enters: (entry: KeyedNode) => boolean = () => true,
  parent?: KeyedNode,
): KeyedNode[] {
  const seen = new Map<string, number>();
  return nodes.flatMap((node) => {
    const ordinal = seen.get(node.name) ?? 0;
    seen.set(node.name, ordinal + 1);
    const key = `${parent?.key ?? ''}/${node.name}#${ordinal}`;
    const entry = { key, node, depth: parent ? parent.depth + 1 : 0, group: parent?.node.name };
    return node.children && enters(entry) ? [entry, ...keyedNodes(node.children, enters, entry)] : [entry];
  });
}

export function syntaxPane(loaded: LoadedItem, expanded: ExpandedGroups): Pane {
  const { item, bytes, syntax } = loaded;
  const flippedBit = flippedBitOf(loaded);
  const flipPath = flippedBit === undefined ? [] : pathToBit(syntax, flippedBit);
  const isOpen = (entry: KeyedNode): boolean =>
    expanded[entry.key] ?? (flipPath.includes(entry.node) || startsExpanded(entry));
  const lines = keyedNodes(syntax, isOpen).map((entry): Line => {
    const { key, node, depth, group } = entry;
    // The mark is on the innermost node in view, so a collapsed group stands in for the field inside it.
    const isMarked = node === flipPath.at(-1) || (flipPath.includes(node) && !isOpen(entry));
    const mark = isMarked ? flippedBit : undefined;
    return {
      key,
      content: { kind: 'tree-node', entry: { node, depth, flippedBit: mark } },
      field: node,
      node,
      note: `${isMarked ? `Bit ${mark} is flipped. ` : ''}${noteOn(node, group) ?? ''}`,
      ...(node.children && { isOpen: isOpen(entry) }),
    };
  });
  // Bits that are not read cannot be divided up.
  const isUnread = item.kind === 'frame' && !item.blocks;
  const shares = budgetRanges(syntax);
  const flipped = lines.findLast(({ node }) => node && flipPath.includes(node));
  return {
    top: [...problemRows(loaded).map(text), ...(isUnread ? [] : [budgetOf(shares, 8 * bytes.length)])],
    lines,
    colouredRanges: [...shares, ...flipRanges(loaded)],
    initial: (flipped ?? lines.find(({ node }) => node?.name === ERROR_NODE))?.key,
  };
}

/**
 * Says whether a group starts expanded. At first the tree shows the elements, their channels and the path to a parse
 * error.
 */
function startsExpanded({ node, depth }: KeyedNode): boolean {
  return (
    holdsFault(node) ||
    node.name === 'sbr_extension_data' ||
    node.name === 'low_delay_sbr_data' ||
    (depth < 2 && !node.name.endsWith('_header') && node.name !== 'end')
  );
}

function holdsFault({ name, children = [] }: SyntaxNode): boolean {
  return name === ERROR_NODE || children.some(holdsFault);
}
