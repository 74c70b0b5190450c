// These actions give the list a column for a field, and take it away.
import { FIELD_NAMES } from '../../records/query/fields.js';
import type { State, ViewContext } from '../state.js';
import { chosenNode } from './tree.js';

/** The list has room for this many fields, and a further one replaces the oldest. */
const MAX_FIELD_COLUMNS = 4;

export function toggleColumn(state: State, context: ViewContext): State {
  const name = chosenNode(state, context)?.name;
  if (name === undefined || !FIELD_NAMES.includes(name))
    return { ...state, message: 'Choose a field in the Header or Syntax tab, and c makes it a column.' };
  if (state.columns.includes(name)) return { ...state, columns: state.columns.filter((column) => column !== name) };
  const message = `The list shows ${name}. Press c again to remove it, or C for all.`;
  return { ...state, columns: [...state.columns, name].slice(-MAX_FIELD_COLUMNS), message };
}
