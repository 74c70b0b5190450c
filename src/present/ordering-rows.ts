import { ORDERINGS, reorder } from '../crc/orderings.js';
import { hex } from '../text/numbers.js';
import { type Row, type Span, span } from './rows.js';

const TWO_COLUMNS = 54;

/** The computed value in all eight orderings, with those marked that equal the stored one. */
export function orderingRows(computed: number, stored: number, width: number): Row[] {
  const twoColumns = width >= TWO_COLUMNS;
  const cells = ORDERINGS.map((ordering, index): Span[] => {
    const value = reorder(computed, ordering);
    const text = `${ordering.padEnd(twoColumns && index < 4 ? 16 : 25)} ${hex(value, 4)}`;
    if (value !== stored) return [span(twoColumns && index < 4 ? `${text} ` : text, 'dim')];
    return [span(`${text}◀`, 'bold', ordering === 'normal' ? 'green' : 'yellow')];
  });
  if (!twoColumns) return cells;
  const between = span(width > TWO_COLUMNS + 2 ? '   ' : ' ');
  return cells.slice(0, 4).map((left, index) => [...left, between, ...(cells[index + 4] ?? [])]);
}
