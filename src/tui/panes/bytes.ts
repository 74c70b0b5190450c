// The bytes pane is a hex dump in the colours of the open tab. Its title row shows the chosen field's exact bits.
import { bitsAt, byteAt } from '../../bits/bytes.js';
import { pathToBit } from '../../bits/field-tree.js';
import { type Row, type Span, span, type TextStyle } from '../../present/rows.js';
import { hex } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import { rowWidth, scrollTop } from '../fit.js';
import type { LoadedItem } from '../model/item-store.js';
import type { State, ViewContext } from '../state.js';
import { chosenLine } from './detail.js';
import { type BitRange, type ColouredRange, holds, type Pane } from './pane.js';

interface Highlight {
  field: BitRange;
  name: string;
}

/**
 * Returns the field to highlight: the one under the byte cursor if the bytes have the focus, or else that of the chosen
 * line.
 */
function highlightedField(state: State, pane: Pane, { syntax, bytes }: LoadedItem): Highlight | undefined {
  const bit = Math.min(state.bit, 8 * bytes.length - 1);
  const field =
    state.focus === 'bytes'
      ? (pathToBit(syntax, bit).at(-1) ?? { bit: bit & ~7, bits: 8 })
      : chosenLine(state, pane)?.field;
  const node =
    field && pathToBit(syntax, field.bit).findLast(({ bit, bits }) => bit === field.bit && bits === field.bits);
  return field && { field, name: node?.name ?? '' };
}

export function bytesRows(state: State, pane: Pane, { stream, layout }: ViewContext): Row[] {
  const loaded = stream.itemAt(state.row);
  const { bytes, item } = loaded;
  const { bytesPerRow, byteRows } = layout;
  const highlight = highlightedField(state, pane, loaded);
  // Under a wrapper a frame's bytes do not lie in one piece, so they are counted from its start.
  const isInPlace = item.kind !== 'frame' || stream.report.wrappers.length === 0;
  const cursor = state.focus === 'bytes' ? Math.min(state.bit >>> 3, bytes.length - 1) : undefined;
  const centre = Math.floor((cursor ?? (highlight?.field.bit ?? 0) >>> 3) / bytesPerRow);
  const first = scrollTop(centre, Math.ceil(bytes.length / bytesPerRow), byteRows);

  const rows = Array.from({ length: byteRows }, (_, row): Row => {
    const start = (first + row) * bytesPerRow;
    if (start >= bytes.length) return [];
    const places = Array.from({ length: bytesPerRow }, (_, column) => start + column);
    const digits = places.flatMap((at) => [
      span(at % 8 === 0 ? ' ' : ''),
      span(at === cursor ? '›' : ' ', 'bold'),
      ...[8 * at, 8 * at + 4].map((bit) =>
        at < bytes.length ? digit(bytes, bit, pane.colouredRanges, highlight?.field) : span(' '),
      ),
    ]);
    const text = places.map((at) => (at < bytes.length ? character(byteAt(bytes, at)) : '')).join('');
    return [
      span(` ${isInPlace ? hex(item.offset + start, 8) : `+${hex(start, 4)}`.padStart(8)}`, 'dim'),
      ...digits,
      span(`  ${text}`, 'dim'),
    ];
  });
  return [titleRow(loaded, highlight, state.focus === 'bytes', layout.columns), ...rows];
}

function digit(
  bytes: Uint8Array,
  bit: number,
  colouredRanges: readonly ColouredRange[],
  field: BitRange | undefined,
): Span {
  const overlap = (range: BitRange): number => Math.min(bit + 4, range.bit + range.bits) - Math.max(bit, range.bit);
  // A digit can hold several fields: the chosen one gives it its colour, or else the one with most of its bits.
  const isHighlighted = field !== undefined && overlap(field) > 0;
  let coloured: ColouredRange | undefined;
  for (const candidate of colouredRanges) {
    if (
      isHighlighted
        ? holds(candidate, Math.max(bit, field.bit))
        : overlap(candidate) >= Math.max(1, coloured ? overlap(coloured) : 0)
    )
      coloured = candidate;
  }
  const styles: TextStyle[] = coloured ? [coloured.style] : [];
  return { text: hex(bitsAt(bytes, bit, 4), 1), styles: isHighlighted ? [...styles, 'inverse'] : styles };
}

function character(byte: number): string {
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.';
}

function titleRow(
  { bytes, item }: LoadedItem,
  highlight: Highlight | undefined,
  hasFocus: boolean,
  width: number,
): Row {
  const title = [span('─', 'dim'), span(' Bytes ', hasFocus ? 'inverse' : 'bold'), span('─ ', 'dim')];
  const extent =
    bytes.length < item.length ? `the first ${bytes.length} of ${item.length}` : count(item.length, 'byte');
  const place = highlight
    ? `${highlight.name} bit ${highlight.field.bit} +${highlight.field.bits}`.trimStart()
    : `${extent} at offset ${item.offset}`;
  const row = [...title, span(`${place} `)];
  if (highlight) row.push(...exactBits(bytes, highlight.field, Math.floor((width - rowWidth(row) - 4) / 9)));
  return [...row, span('─'.repeat(Math.max(0, width - rowWidth(row))), 'dim')];
}

/** Returns the bytes that the field touches, in binary, up to `room` of them. */
function exactBits(bytes: Uint8Array, field: BitRange, room: number): Span[] {
  const start = field.bit & ~7;
  const touched = (field.bit + field.bits - start + 7) >>> 3;
  const cells = Array.from({ length: 8 * Math.max(0, Math.min(touched, room)) }, (_, index) => start + index).flatMap(
    (bit) => [
      span(bit % 8 === 0 ? ' ' : ''),
      span(String(bitsAt(bytes, bit, 1)), holds(field, bit) ? 'inverse' : 'dim'),
    ],
  );
  return [...cells, span(touched > room ? '… ' : ' ', 'dim')];
}
