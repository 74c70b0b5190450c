// These functions fit rows to the width of a terminal, where a character can take no column, one or two.
import stringWidth from 'string-width';
import { type Row, type Span, span } from '../present/rows.js';

/** This pattern matches ASCII and the symbols that the panes draw, which take one column each and need no measuring. */
const NARROW = /^[ -~·…›←-↓─-○✓✗]*$/;

let segmenter: Intl.Segmenter | undefined;

export function widthOf(text: string): number {
  return NARROW.test(text) ? text.length : stringWidth(text);
}

function rowWidth(row: Row): number {
  return row.reduce((sum, { text }) => sum + widthOf(text), 0);
}

function clip(text: string, width: number): string {
  if (NARROW.test(text)) return text.slice(0, width);
  segmenter ??= new Intl.Segmenter();
  let kept = '';
  for (const { segment } of segmenter.segment(text)) {
    if (stringWidth(kept + segment) > width) break;
    kept += segment;
  }
  return kept;
}

/** Pads the row, or cuts it with an ellipsis, to exactly `width` columns. */
export function fit(row: Row, width: number): Row {
  const spare = width - rowWidth(row);
  if (spare >= 0) return [...row, span(' '.repeat(spare))];
  const kept: Span[] = [];
  let room = width - 1;
  for (const { text, styles } of row) {
    const part = clip(text, Math.max(0, room));
    kept.push({ text: part, styles });
    room -= widthOf(part);
    if (part !== text) break;
  }
  return width > 0 ? [...kept, span('…'.padEnd(room + 1), 'dim')] : [];
}

/** Puts `left` and `right` at the two ends of a row. If they do not both fit, `left` is cut. */
export function spread(left: Row, right: Row, width: number): Row {
  return [...fit(left, Math.max(0, width - rowWidth(right))), ...right];
}

/** Restyles the row under the cursor as one bar in inverse video. */
export function highlighted(row: Row): Row {
  return row.map(({ text }) => ({ text, styles: ['inverse'] }));
}

/** Joins neighbouring spans of the same style and drops blanks at the end, since Ink's time goes with both. */
export function compact(row: Row): Row {
  const joined: Span[] = [];
  for (const part of row) {
    const last = joined.at(-1);
    if (last && last.styles.join() === part.styles.join()) last.text += part.text;
    else if (part.text) joined.push({ ...part });
  }
  const end = joined.at(-1);
  if (end?.styles.length === 0) end.text = end.text.trimEnd();
  return end?.text ? joined : joined.slice(0, -1);
}

/** Returns the first of `total` lines to show in `height` rows, so that the cursor stays in the middle where it can. */
export function scrollTop(cursor: number, total: number, height: number): number {
  return Math.max(0, Math.min(cursor - (height >>> 1), total - height));
}
