// The Syntax tab shows every field of the frame in a collapsible tree.
import { ERROR_NODE, type SyntaxNode } from '../../bits/field-tree.js';
import { type Row, span } from '../../present/rows.js';
import { count, sentence } from '../../text/words.js';
import type { LoadedItem } from '../model/item-store.js';
import { budgetRanges, budgetRows } from './bit-budget.js';
import type { Line, Pane } from './pane.js';

type ExpandedGroups = Readonly<Record<string, boolean>>;

export interface KeyedNode {
  key: string;
  node: SyntaxNode;
  depth: number;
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
    const entry = { key: `${parent?.key ?? ''}/${node.name}#${ordinal}`, node, depth: parent ? parent.depth + 1 : 0 };
    return node.children && enters(entry) ? [entry, ...keyedNodes(node.children, enters, entry)] : [entry];
  });
}

export function syntaxPane({ bytes, syntax }: LoadedItem, expanded: ExpandedGroups, width: number): Pane {
  const isOpen = (entry: KeyedNode): boolean => expanded[entry.key] ?? startsExpanded(entry);
  const lines = keyedNodes(syntax, isOpen).map((entry): Line => {
    const { key, node } = entry;
    const line = { key, row: nodeRow(entry, isOpen(entry)), field: node, note: noteOn(node) };
    return node.children ? { ...line, isOpen: isOpen(entry) } : line;
  });
  const colouredRanges = budgetRanges(syntax);
  return {
    top: budgetRows(colouredRanges, 8 * bytes.length, width),
    lines,
    colouredRanges,
    initial: lines.find(({ key }) => key.includes(`/${ERROR_NODE}#`))?.key,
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
    (depth < 2 && !node.name.endsWith('_header') && node.name !== 'end')
  );
}

function holdsFault({ name, children = [] }: SyntaxNode): boolean {
  return name === ERROR_NODE || children.some(holdsFault);
}

function nodeRow({ node, depth }: KeyedNode, isOpen: boolean): Row {
  const { name, bit, bits, value, meaning, children } = node;
  const place = span(`${String(bit).padStart(5)} ${`+${bits}`.padEnd(5)} ${' '.repeat(depth)}`, 'dim');
  if (name === ERROR_NODE) return [place, span(`✗ ${meaning}`, 'bold', 'red')];
  const label = children ? span(`${isOpen ? '▾' : '▸'} ${name}`, 'bold') : span(`  ${name}`);
  return [
    place,
    label,
    span(value === undefined ? '' : ` ${value}`, 'cyan'),
    span(meaning ? `  ${meaning}` : '', 'dim'),
  ];
}

function noteOn({ name, bit, bits, value, meaning }: SyntaxNode): string {
  if (name === ERROR_NODE) return sentence(`parsing stops at bit ${bit}: ${meaning}`);
  const words = `${name}${value === undefined ? '' : ` = ${value}`}${meaning ? ` (${meaning})` : ''}`;
  return `${words}: ${count(bits, 'bit')} from bit ${bit}.`;
}
