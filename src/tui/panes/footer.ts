import { paragraph, type Row, span, type TextStyle } from '../../present/rows.js';
import { fit } from '../fit.js';
import { hintRow } from '../keys/binding.js';
import { KEYMAP } from '../keys/keymap.js';
import { PROMPT_LABELS } from '../keys/prompt.js';
import type { State, ViewContext } from '../state.js';

const MAX_MESSAGE_ROWS = 3;

/**
 * Returns the open prompt, or else a message, or else the key hints. A footer of several rows covers the pane above it.
 */
export function footerRows(state: State, { stream, layout: { columns } }: ViewContext): Row[] {
  const { prompt, message } = state;
  if (prompt)
    return [fit([span(` ${PROMPT_LABELS[prompt.kind]}: `, 'bold'), span(prompt.text), span(' ', 'inverse')], columns)];
  if (message) return messageRows(message, columns);
  if (stream.readError) return messageRows(`✗ ${stream.readError}`, columns, 'red');
  return [fit(hintRow(KEYMAP, state, columns), columns)];
}

/** Wraps a message for the footer. A long word is broken, since a path is of no use when it is cut short. */
export function messageRows(message: string, columns: number, ...styles: TextStyle[]): Row[] {
  const broken = message.replace(new RegExp(`\\S{${columns - 2}}(?=\\S)`, 'gu'), '$& ');
  return paragraph(broken, columns, 1, 'bold', ...styles)
    .slice(0, MAX_MESSAGE_ROWS)
    .map((row) => fit(row, columns));
}
