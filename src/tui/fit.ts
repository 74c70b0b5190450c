// Fits rows to the columns of a terminal, where a character can take none, one or two.
import stringWidth from 'string-width';
import { type Row, type Span, span, type Tone } from '../present/rows.js';

/** Latin text and the symbols that the panes draw, which take one column each and need no measuring. */
const NARROW = /^[ -~·…›←-↓─-◇✓✗]*$/;

let segmenter: Intl.Segmenter | undefined;

export function widthOf(text: string): number {
  return NARROW.test(text) ? text.length : stringWidth(text);
}

export function rowWidth(row: Row): number {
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

/** Exactly `width` columns: padded, or cut with an ellipsis. */
export function fit(row: Row, width: number): Row {
  const spare = width - rowWidth(row);
  if (spare >= 0) return [...row, span(' '.repeat(spare))];
  const kept: Span[] = [];
  let room = width - 1;
  for (const { text, tones } of row) {
    const part = clip(text, Math.max(0, room));
    kept.push({ text: part, tones });
    room -= widthOf(part);
    if (part !== text) break;
  }
  return width > 0 ? [...kept, span('…'.padEnd(room + 1), 'dim')] : [];
}

/** `left` and `right` at the two ends of a row. The left one gives way. */
export function spread(left: Row, right: Row, width: number): Row {
  return [...fit(left, Math.max(0, width - rowWidth(right))), ...right];
}

export function toned(row: Row, tone: Tone): Row {
  return row.map(({ text, tones }) => ({ text, tones: [...tones, tone] }));
}

/** One even bar, for the row under the cursor. */
export function highlighted(row: Row): Row {
  return row.map(({ text }) => ({ text, tones: ['inverse'] }));
}

/** Joins neighbours of one tone, which keeps the escape codes of a row few. */
export function compact(row: Row): Row {
  const joined: Span[] = [];
  for (const part of row) {
    const last = joined.at(-1);
    if (last && last.tones.join() === part.tones.join()) last.text += part.text;
    else if (part.text) joined.push({ ...part });
  }
  return joined;
}

/** The first of `total` lines to show in `height` rows, so that the cursor stays in the middle where it can. */
export function scrollTop(cursor: number, total: number, height: number): number {
  return Math.max(0, Math.min(cursor - (height >>> 1), total - height));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}
