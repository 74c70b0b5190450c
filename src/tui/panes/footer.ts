import { type Row, span } from '../../present/rows.js';
import { fit } from '../fit.js';
import { hintRow } from '../keys/binding.js';
import { KEYMAP } from '../keys/keymap.js';
import { PROMPT_LABELS } from '../keys/prompt.js';
import type { State, World } from '../state.js';

/** The prompt while it is open; else a message; else the keys. */
export function footerRow(state: State, { stream, layout: { columns } }: World): Row {
  const { prompt, message } = state;
  if (prompt)
    return fit([span(` ${PROMPT_LABELS[prompt.kind]}: `, 'bold'), span(prompt.text), span(' ', 'inverse')], columns);
  if (message) return fit([span(` ${message}`, 'bold')], columns);
  if (stream.trouble) return fit([span(` ✗ ${stream.trouble}`, 'bold', 'red')], columns);
  return fit(hintRow(KEYMAP, state, columns), columns);
}
