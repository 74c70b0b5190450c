// These actions choose the text that goes to the clipboard.
import { hexBytes } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import type { State, ViewContext } from '../state.js';
import { valueText } from '../tabs/header-fields.js';
import { chosenNode } from './tree.js';

/** Copies the value under the cursor. In the list, or where there is no value, it copies the row's bytes. */
export function copyChosen(state: State, context: ViewContext): State {
  const node = state.focus === 'list' ? undefined : chosenNode(state, context);
  if (node?.value === undefined) return copyRow(state, context);
  const copied = valueText(node);
  return { ...state, copied, message: `Copied ${copied}, the value of ${node.name}.` };
}

export function copyRow(state: State, { stream }: ViewContext): State {
  const { item, bytes } = stream.itemAt(state.row);
  if (bytes.length === 0) return { ...state, message: 'This row has no bytes to copy.' };
  const size = `${bytes.length < item.length ? 'the first ' : ''}${count(bytes.length, 'byte')}`;
  const name = item.kind === 'frame' ? `frame ${item.index}` : 'this row';
  return { ...state, copied: hexBytes(bytes), message: `Copied ${size} of ${name} as hex.` };
}
