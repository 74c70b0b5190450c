import { paragraph, type Row, span, type Tone } from '../../present/rows.js';
import { fit } from '../fit.js';
import { hintRow } from '../keys/binding.js';
import { KEYMAP } from '../keys/keymap.js';
import { PROMPT_LABELS } from '../keys/prompt.js';
import type { State, World } from '../state.js';

const MAX_MESSAGE_ROWS = 3;

/** The prompt while it is open; else a message; else the keys. More than one row covers what is above. */
export function footerRows(state: State, { stream, layout: { columns } }: World): Row[] {
  const { prompt, message } = state;
  if (prompt)
    return [fit([span(` ${PROMPT_LABELS[prompt.kind]}: `, 'bold'), span(prompt.text), span(' ', 'inverse')], columns)];
  if (message) return messageRows(message, columns);
  if (stream.trouble) return messageRows(`✗ ${stream.trouble}`, columns, 'red');
  return [fit(hintRow(KEYMAP, state, columns), columns)];
}

/** A path is of no use cut short, so a long word is broken. */
export function messageRows(message: string, columns: number, ...tones: Tone[]): Row[] {
  const broken = message.replace(new RegExp(`\\S{${columns - 2}}(?=\\S)`, 'gu'), '$& ');
  return paragraph(broken, columns, 1, 'bold', ...tones)
    .slice(0, MAX_MESSAGE_ROWS)
    .map((row) => fit(row, columns));
}
