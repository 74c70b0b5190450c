// This table holds the columns of the frame list, and says how wide a terminal must be to show each.
import { leavesOf } from '../bits/field-tree.js';
import type { IndexRow, RowKind } from '../inspector/model/row-index.js';
import type { Frame } from '../items/item.js';
import { outlineOf } from '../read/syntax.js';
import { fieldNamed } from '../records/query/fields.js';
import { clamp, clock, hex } from '../text/numbers.js';

export interface ListColumn {
  title: string;
  width: number;
  /** Words are aligned to the left, and numbers to the right. */
  isWords?: boolean;
  /** `frame` reads the row's frame again, which most columns can do without. It gives undefined for other items. */
  cell(row: IndexRow, frame: () => Frame | undefined): string;
}

/** An extent holds the largest numbers that the list must show. */
export interface Extent {
  frameCount: number;
  duration: number;
  bytes: number;
}

const ROW_NAMES: Partial<Record<RowKind, string>> = {
  gap: 'gap',
  tag: 'tag',
  event: 'wrap',
  group: 'head',
  missing: 'lost',
};

const ofFrame =
  (cell: (frame: Frame) => string): ListColumn['cell'] =>
  (_, load) => {
    const frame = load();
    return frame ? cell(frame) : '';
  };

/** Returns the columns for a terminal that is `columns` wide. The last two wait until Header and CRC fit side by side. */
export function listColumnsFor(columns: number, { frameCount, duration, bytes }: Extent): ListColumn[] {
  const offsetDigits = Math.max(4, hex(bytes, 1).length);
  const table: (ListColumn & { from: number })[] = [
    {
      from: 0,
      title: 'frame',
      width: Math.max(5, String(frameCount).length),
      cell: ({ kind, index }) => ROW_NAMES[kind] ?? String(index),
    },
    { from: 0, title: 'time', width: clock(duration).length, cell: ({ time }) => clock(time) },
    { from: 110, title: 'offset', width: offsetDigits + 2, cell: ({ offset }) => `0x${hex(offset, offsetDigits)}` },
    { from: 76, title: 'size', width: 4, cell: ({ length }) => shortSize(length) },
    { from: 130, title: 'kbit/s', width: 6, cell: ofFrame(kilobitsOf) },
    { from: 180, title: 'window', width: 12, isWords: true, cell: ofFrame(windowOf) },
    { from: 198, title: 'elements', width: 17, isWords: true, cell: ofFrame(elementsOf) },
  ];
  return table.filter(({ from }) => columns >= from);
}

/** A field's column has room for two values of three digits, and cuts a very long name. */
const FIELD_WIDTHS = { least: 7, most: 16 };
/** Fields widen the list to the first share of the terminal, then replace other columns, and end at the second. */
const LIST_SHARES = { usual: 0.35, most: 0.45 };

/** Adds a column for each field. The frame's number and the latest field are shown whatever the width. */
export function withFieldColumns(
  usual: readonly ListColumn[],
  fields: readonly string[],
  columns: number,
): ListColumn[] {
  const room = Math.max(widthOfColumns(usual), LIST_SHARES.usual * columns);
  const [kept, added] = [[...usual], fields.map(fieldColumn)];
  const width = (): number => widthOfColumns([...kept, ...added]);
  while (kept.length > 1 && width() > room) kept.pop();
  while (added.length > 1 && width() > Math.max(room, LIST_SHARES.most * columns)) added.shift();
  return [...kept, ...added];
}

/** Each column has a space after it. */
export function widthOfColumns(columns: readonly ListColumn[]): number {
  return columns.reduce((sum, { width }) => sum + width + 1, 0);
}

function fieldColumn(name: string): ListColumn {
  const field = fieldNamed(name);
  const cell = ofFrame((frame) =>
    field
      .valuesOf(frame)
      .map(({ value }) => (value === true ? 'yes' : value))
      .join(' '),
  );
  return { title: name, width: clamp(name.length, FIELD_WIDTHS.least, FIELD_WIDTHS.most), cell };
}

function kilobitsOf({ length, duration }: Frame): string {
  return duration ? String(Math.round((8 * length) / duration / 1000)) : '';
}

function windowOf(frame: Frame): string {
  const fields = leavesOf(outlineOf(frame)).filter(({ name }) => name === 'window_sequence');
  const windows = [...new Set(fields.map(({ meaning }) => meaning))];
  return windows.length > 1 ? 'mixed' : (windows[0] ?? '');
}

function elementsOf({ blocks = [], frameTypes }: Frame): string {
  if (frameTypes) return frameTypes.join(' ');
  return blocks.flatMap(({ elements }) => elements.flatMap(({ name }) => (name === 'END' ? [] : name))).join(' ');
}

/** Formats a size in at most four characters. */
export function shortSize(bytes: number): string {
  if (bytes < 1e4) return String(bytes);
  if (bytes < 1e6) return `${Math.floor(bytes / 1e3)}k`;
  return bytes < 1e9 ? `${Math.floor(bytes / 1e6)}M` : `${Math.floor(bytes / 1e9)}G`;
}
