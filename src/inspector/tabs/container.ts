import { ERROR_NODE, nodeWords, type SyntaxNode } from '../../bits/field-tree.js';
import { type Branch, openBranches } from '../../containers/outline/branches.js';
import { AUDIO_PART } from '../../containers/outline/part.js';
import type { FindingCode } from '../../items/finding-code.js';
import type { Item } from '../../items/item.js';
import type { ContainerTree } from '../../read/container-tree.js';
import { hex } from '../../text/numbers.js';
import { count, sentence } from '../../text/words.js';
import type { OpenStream } from '../model/open-stream.js';
import type { State } from '../state.js';
import { itemTitle } from './other-item.js';
import { type ColouredRange, type Content, holds, type Line, type Pane, proseLine, text } from './pane.js';

// The Container tab shows the file's outline, folded, and below it the layers around the row. Its bits count in the file.

/** These findings are about the container, so they lead to this tab. */
export const CONTAINER_CODES: readonly FindingCode[] = [
  'damaged-box',
  'wrong-offsets',
  'no-index',
  'joined-files',
  'container-quirk',
  'table-crc-mismatch',
  'cluster-crc-mismatch',
  'wrong-stream-type',
  'lost-packets',
  'discontinuity',
];

/** A field at fault lies in a layer itself, or in one of its groups. */
const MAX_BLAME_DEPTH = 2;

interface Around {
  layers: readonly Branch[];
  /** This leads from a layer down to the field that the row's finding is about. */
  blamed: Branch[];
  /** Keys, the tab and the hex dump all ask for the same pane. */
  last?: { expanded: State['expanded']; pane: Pane };
}

const AROUND = new WeakMap<ContainerTree, { item: Item; around: Around }>();

function aroundOf(tree: ContainerTree, item: Item): Around {
  const known = AROUND.get(tree);
  if (known?.item === item) return known.around;
  const { layers, blamed } = tree.around(item);
  const around = { layers, blamed: blamed === undefined ? [] : pathToName(layers, blamed) };
  AROUND.set(tree, { item, around });
  return around;
}

/** The nearest field of the name is taken. Without one, the first layer as a whole stands in for it. */
function pathToName(layers: readonly Branch[], name: string): Branch[] {
  const paths = layers.map((layer) => [layer]);
  for (const path of paths) {
    const children = path.at(-1)?.children ?? [];
    const field = children.find(({ node }) => node.name === name);
    if (field) return [...path, field];
    if (path.length < MAX_BLAME_DEPTH) paths.push(...children.map((child) => [...path, child]));
  }
  return layers.slice(0, 1);
}

export function containerPane({ row, expanded }: State, stream: OpenStream): Pane {
  const { tree, excuse } = stream.container;
  if (!tree) return { top: [proseLine('excuse', excuse).content], lines: [], colouredRanges: [] };
  const { item } = stream.itemAt(row);
  const around: Around = stream.refusal ? { layers: [], blamed: [] } : aroundOf(tree, item);
  if (around.last?.expanded === expanded) return around.last.pane;
  const { layers, blamed } = around;
  const startsOpen = (branch: Branch): boolean => {
    if (branch.key.startsWith(tree.outline.key)) return branch === tree.outline && layers.length === 0;
    if (blamed.length > 0) return blamed.includes(branch);
    return !branch.isBulk || branch === layers.at(-1) || branch.children.some(({ node }) => node.name === AUDIO_PART);
  };
  const isOpen = (branch: Branch): boolean => expanded[branch.key] ?? startsOpen(branch);
  const fault = item.kind === 'frame' ? undefined : item.code;
  const lines = [...openBranches([tree.outline], isOpen), ...openBranches(layers, isOpen)].map((branch): Line => {
    const { key, node, depth, isGroup } = branch;
    // The mark is on the innermost node in view, so a collapsed group stands in for the field inside it.
    const isMarked = branch === blamed.at(-1) || (blamed.includes(branch) && !isOpen(branch));
    const entry = {
      node,
      depth,
      flippedBit: undefined,
      offsetDigits: hex(tree.file.size, 4).length,
      ...(isMarked && fault && { fault }),
    };
    return {
      key,
      content: { kind: 'tree-node', entry },
      field: node,
      node,
      note: partNote(node),
      ...(isGroup && { isOpen: isOpen(branch) }),
    };
  });
  const pane = {
    top: topOf(item, stream.refusal),
    lines,
    colouredRanges: [
      ...lines.flatMap(rangeOf),
      ...blamed.slice(-1).map(({ node }): ColouredRange => ({ ...node, tone: 'fault' })),
    ],
    initial: (blamed.at(-1) ?? layers[0])?.key,
  };
  around.last = { expanded, pane };
  return pane;
}

/** Returns the key of the innermost part that holds a bit. The row's own layers come before the outline. */
export function keyAtBit(stream: OpenStream, row: number, bit: number): string | undefined {
  const { tree } = stream.container;
  const pathIn = (branches: readonly Branch[]): Branch[] => {
    const branch = branches.findLast(({ node }) => holds(node, bit));
    return branch ? [branch, ...pathIn(branch.children)] : [];
  };
  if (!tree) return undefined;
  const near = stream.refusal ? [] : pathIn(aroundOf(tree, stream.itemAt(row).item).layers);
  return (near.length > 0 ? near : pathIn([tree.outline])).at(-1)?.key;
}

function topOf(item: Item, refusal: string | undefined): Content[] {
  if (refusal) return [proseLine('refusal', `✗ ${refusal}`, 'red').content];
  if (item.kind === 'frame') return [];
  const detail = 'detail' in item && item.detail;
  return [text(itemTitle(item)), ...(detail ? [proseLine('detail', sentence(detail)).content] : [])];
}

/** Two tones take turns among the fields, and what is not read stays quiet. */
function rangeOf({ node, isOpen }: Line, at: number): ColouredRange[] {
  if (!node || isOpen !== undefined) return [];
  const { name, bit, bits, value, meaning } = node;
  if (name === AUDIO_PART || name === ERROR_NODE) return [{ bit, bits, tone: name === AUDIO_PART ? 'good' : 'fault' }];
  return [{ bit, bits, tone: value === undefined && !meaning ? 'quiet' : at % 2 ? 'second' : 'accent' }];
}

function partNote(node: SyntaxNode): string {
  const { bit, bits } = node;
  const offset = Math.floor(bit / 8);
  const size = bits % 8 ? count(bits, 'bit') : count(bits / 8, 'byte');
  return `${nodeWords(node)}: ${size} at offset ${offset}.`;
}
