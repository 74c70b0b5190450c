// These actions expand, collapse, find and choose the fields of the syntax tree.
import { ERROR_NODE, leavesOf, type SyntaxNode } from '../../bits/field-tree.js';
import { sharedHeaderOf } from '../../read/syntax.js';
import { type State, type Tab, TREE_TABS, type ViewContext } from '../state.js';
import { keyAtBit } from '../tabs/container.js';
import { type BitRange, fieldsOf, holds, type Line } from '../tabs/pane.js';
import { type KeyedNode, keyedNodes } from '../tabs/syntax.js';
import { chosenLine, cursorOf, paneOf } from '../tabs/tabs.js';

const parentOf = (key: string): string => key.slice(0, Math.max(0, key.lastIndexOf('/')));

function nodesOf(state: State, { stream }: ViewContext): KeyedNode[] {
  return keyedNodes(stream.itemAt(state.row).syntax);
}

/** Chooses a node of a tab's tree, and opens the groups around it. */
function reveal(state: State, key: string, tab: Tab = 'Syntax'): State {
  const expanded = { ...state.expanded };
  for (let group = parentOf(key); group; group = parentOf(group)) expanded[group] = true;
  return { ...state, expanded, chosen: { ...state.chosen, [tab]: key } };
}

/** Expands or collapses the chosen group. If there is nothing to collapse, the cursor moves to the enclosing group. */
export function setExpanded(state: State, context: ViewContext, open: boolean): State {
  const line = chosenLine(state, paneOf(state, context));
  if (!TREE_TABS.includes(state.tab) || !line) return state;
  if (line.isOpen === !open) return { ...state, expanded: { ...state.expanded, [line.key]: open } };
  const parent = open ? undefined : paneOf(state, context).lines.find(({ key }) => key === parentOf(line.key));
  return parent ? { ...state, chosen: { ...state.chosen, [state.tab]: parent.key } } : state;
}

/** Chooses the field under the cursor of the bytes, in the syntax tree and in the open tab. */
export function chooseAtBit(state: State, context: ViewContext): State {
  if (state.tab === 'Container') {
    const key = keyAtBit(context.stream, state.row, state.bit);
    return key ? reveal(state, key, state.tab) : state;
  }
  const entry = nodesOf(state, context).findLast(({ node }) => holds(node, state.bit));
  const next = entry ? reveal(state, entry.key) : state;
  if (state.tab === 'Syntax') return next;
  const line = paneOf(state, context).lines.findLast((candidate) =>
    fieldsOf(candidate).some((field) => holds(field, state.bit)),
  );
  return line ? { ...next, chosen: { ...next.chosen, [state.tab]: line.key } } : next;
}

const simplified = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');

/**
 * Chooses the next field of this frame whose name or meaning contains the text, or returns undefined if none does.
 * The search wraps around at the end.
 */
export function findField(state: State, context: ViewContext, search: string): State | undefined {
  if (!simplified(search)) return undefined;
  if (state.tab === 'Container') return findLine(state, context, search);
  const nodes = nodesOf(state, context);
  const start = nodes.findIndex(({ key }) => key === state.chosen.Syntax) + 1;
  const match = nextWithText(nodes, start, search);
  return match && { ...reveal(state, match.key), search, tab: 'Syntax', focus: 'detail' };
}

/** A container's parts are read as they are opened, so only those in the list are searched. */
function findLine(state: State, context: ViewContext, search: string): State | undefined {
  const pane = paneOf(state, context);
  const match = nextWithText(pane.lines, cursorOf(state, pane) + 1, search);
  return match && { ...reveal(state, match.key, state.tab), search, focus: 'detail' };
}

function nextWithText(
  entries: readonly Pick<Line, 'key' | 'node'>[],
  start: number,
  search: string,
): { key: string } | undefined {
  return [...entries.slice(start), ...entries.slice(0, start)].find(
    ({ node }) => node && simplified(`${node.name}|${node.meaning ?? ''}`).includes(simplified(search)),
  );
}

const isAt = (range: BitRange | undefined, { bit, bits }: BitRange): boolean =>
  range?.bit === bit && range.bits === bits;

/** Chooses a node in the Header tab if that is open and has it, and otherwise in the Syntax tab. */
export function chooseNode(state: State, context: ViewContext, wanted: SyntaxNode): State {
  const entry = nodesOf(state, context).find(({ node }) => node.name === wanted.name && isAt(node, wanted));
  if (!entry) return state;
  const next = { ...reveal(state, entry.key), bit: wanted.bit };
  const line = state.tab === 'Header' && paneOf(state, context).lines.find(({ field }) => isAt(field, wanted));
  return line ? { ...next, chosen: { ...next.chosen, Header: line.key } } : { ...next, tab: 'Syntax' };
}

/** Returns the field or group under the cursor, in the bytes if they have the focus and otherwise in the open tab. */
export function chosenNode(state: State, context: ViewContext): SyntaxNode | undefined {
  if (state.tab === 'Container') return chosenLine(state, paneOf(state, context))?.node;
  const nodes = nodesOf(state, context);
  if (state.focus === 'bytes') return nodes.findLast(({ node }) => holds(node, state.bit))?.node;
  const line = chosenLine(state, paneOf(state, context));
  if (!line) return undefined;
  const entry = nodes.find(({ key }) => key === line.key) ?? nodes.findLast(({ node }) => isAt(line.field, node));
  return entry?.node ?? sharedField(state, context, line.key);
}

/** A header that several frames share lies outside their trees, so its line is known only by its key. */
function sharedField(state: State, { stream }: ViewContext, key: string): SyntaxNode | undefined {
  const { item } = stream.itemAt(state.row);
  const header = item.kind === 'frame' ? sharedHeaderOf(item.context) : undefined;
  return keyedNodes(leavesOf(header?.syntax ?? [])).find((entry) => entry.key === `/${key}`)?.node;
}

/** Chooses the node at which parsing the frame failed, if it did. */
export function chooseFault(state: State, context: ViewContext): State {
  const fault = nodesOf(state, context).find(({ node }) => node.name === ERROR_NODE);
  return fault ? reveal(state, fault.key) : state;
}
