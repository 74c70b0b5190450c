// Folding, finding and choosing fields.
import { ERROR_NODE } from '../../bits/field-tree.js';
import { chosenLine, paneOf } from '../panes/detail.js';
import { holds } from '../panes/pane.js';
import { type KeyedNode, keyedNodes } from '../panes/syntax.js';
import type { State, World } from '../state.js';

const parentOf = (key: string): string => key.slice(0, Math.max(0, key.lastIndexOf('/')));

function nodesOf(state: State, { stream }: World): KeyedNode[] {
  return keyedNodes(stream.shown(state.row).syntax);
}

/** Chooses a node of the syntax tree, and opens the groups around it. */
function reveal(state: State, key: string): State {
  const folds = { ...state.folds };
  for (let group = parentOf(key); group; group = parentOf(group)) folds[group] = true;
  return { ...state, folds, chosen: { ...state.chosen, Syntax: key } };
}

/** Opens or closes the chosen group. Closing what is closed climbs to the group around it. */
export function fold(state: State, world: World, open: boolean): State {
  const line = chosenLine(state, paneOf(state, world));
  if (state.tab !== 'Syntax' || !line) return state;
  if (line.isOpen === !open) return { ...state, folds: { ...state.folds, [line.key]: open } };
  return open || !parentOf(line.key) ? state : { ...state, chosen: { ...state.chosen, Syntax: parentOf(line.key) } };
}

/** Chooses the field under the cursor of the bytes, in the syntax tree and in the open tab. */
export function chooseAtBit(state: State, world: World): State {
  const entry = nodesOf(state, world).findLast(({ node }) => holds(node, state.bit));
  const next = entry ? reveal(state, entry.key) : state;
  if (state.tab === 'Syntax') return next;
  const line = paneOf(state, world).lines.findLast(({ field }) => field && holds(field, state.bit));
  return line ? { ...next, chosen: { ...next.chosen, [state.tab]: line.key } } : next;
}

const simplified = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');

/** The next field whose name or meaning holds the text, after the chosen one and around the end. */
export function findField(state: State, world: World, text: string): State {
  const search = simplified(text) ? text : state.search;
  if (!search) return state;
  const nodes = nodesOf(state, world);
  const start = nodes.findIndex(({ key }) => key === state.chosen.Syntax) + 1;
  const match = [...nodes.slice(start), ...nodes.slice(0, start)].find(({ node }) =>
    simplified(`${node.name}|${node.meaning ?? ''}`).includes(simplified(search)),
  );
  if (!match) return { ...state, search, message: `No field here matches "${search}".` };
  return { ...reveal(state, match.key), search, tab: 'Syntax', focus: 'detail' };
}

/** Chooses the place where the frame's walk broke, if it did. */
export function chooseFault(state: State, world: World): State {
  const fault = nodesOf(state, world).find(({ node }) => node.name === ERROR_NODE);
  return fault ? reveal(state, fault.key) : state;
}
