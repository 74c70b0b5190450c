import { resolve } from 'node:path';
import { tallyWords } from '../../present/batch-rows.js';
import { statusSpan } from '../../present/repair-rows.js';
import { type Row, span } from '../../present/rows.js';
import { fit, highlighted, rowWidth, scrollTop, spread } from '../fit.js';
import { hintRow } from '../keys/binding.js';
import type { Size } from '../layout.js';
import { messageRows } from '../panes/footer.js';
import { PICKER_KEYMAP } from './keymap.js';
import type { Picker } from './picker.js';

const STATUS_WIDTH = 11;

export function pickerRows({ state, folder, choices }: Picker, { columns, rows }: Size): Row[] {
  const files = choices.filter(({ file }) => file);
  const tally = [span(`  ${files.length ? tallyWords(files) : 'no AAC files here'} `)];
  const footer = state.message ? messageRows(state.message, columns) : [hintRow(PICKER_KEYMAP, state, columns)];
  const height = rows - 3;
  const first = scrollTop(state.cursor, choices.length, height);
  const shown = choices.slice(first, first + height);
  const nameWidth = Math.min(columns >>> 1, Math.max(8, ...shown.map(({ name }) => rowWidth([span(name)])))) + 2;
  const lines = Array.from({ length: height }, (_, at): Row => {
    const choice = shown[at];
    if (!choice) return [];
    const isChosen = first + at === state.cursor;
    const name = fit([choice.file ? span(choice.name) : span(choice.name, 'blue')], nameWidth - 2);
    const row = fit(
      [
        span(isChosen ? '▶ ' : '  '),
        ...name,
        span('  '),
        ...fit([statusSpan(choice.status)], STATUS_WIDTH),
        span(choice.why, 'dim'),
      ],
      columns,
    );
    return isChosen ? highlighted(row) : row;
  });
  const page = [
    spread([span(` ${resolve(folder)}`, 'bold')], rowWidth(tally) < columns - 12 ? tally : [], columns),
    [span(`  ${'name'.padEnd(nameWidth)}verdict`, 'dim')],
    ...lines,
  ];
  return [...page.slice(0, rows - footer.length), ...footer].map((row) => fit(row, columns));
}
