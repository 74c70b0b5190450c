import { ORDERINGS, reorder } from '../crc/orderings.js';
import { hex } from '../text/numbers.js';
import { type Row, type Span, span } from './rows.js';

const MIN_TWO_COLUMN_WIDTH = 54;
const ORDERINGS_PER_COLUMN = 4;

/** The first four orderings have short names, so the left column can be narrower. */
const SHORT_NAME_WIDTH = 16;
const LONG_NAME_WIDTH = 25;

/** Lists the computed value in all eight bit orderings, and marks those that equal the stored value. */
export function orderingRows(computed: number, stored: number, width: number): Row[] {
  const twoColumns = width >= MIN_TWO_COLUMN_WIDTH;
  const cells = ORDERINGS.map((ordering, index): Span[] => {
    const isLeft = twoColumns && index < ORDERINGS_PER_COLUMN;
    const value = reorder(computed, ordering);
    const text = `${ordering.padEnd(isLeft ? SHORT_NAME_WIDTH : LONG_NAME_WIDTH)} ${hex(value, 4)}`;
    if (value !== stored) return [span(isLeft ? `${text} ` : text, 'dim')];
    return [span(`${text}◀`, 'bold', ordering === 'normal' ? 'green' : 'yellow')];
  });
  if (!twoColumns) return cells;
  const between = span(width > MIN_TWO_COLUMN_WIDTH + 2 ? '   ' : ' ');
  return cells
    .slice(0, ORDERINGS_PER_COLUMN)
    .map((left, index) => [...left, between, ...(cells[index + ORDERINGS_PER_COLUMN] ?? [])]);
}
