// The Header tab shows the header's bits above the letters of their fields, and then explains each field.

import { bitsAt } from '../../bits/bytes.js';
import { ERROR_NODE, leavesOf, type SyntaxNode } from '../../bits/field-tree.js';
import { playsWords } from '../../diagnose/frame-record.js';
import { HEADER_BYTES } from '../../framings/adts/header.js';
import type { Frame } from '../../items/item.js';
import { paragraph, type Row, span, type TextStyle } from '../../present/rows.js';
import { sharedHeaderOf } from '../../read/syntax.js';
import { binary } from '../../text/numbers.js';
import { fit, spread } from '../fit.js';
import type { LoadedItem } from '../model/item-store.js';
import { ADTS_LETTERS, HEADER_NOTES } from './header-notes.js';
import { holds, type Line, lineIndex, type Pane, paletteColour, textLines } from './pane.js';

interface HeaderField extends SyntaxNode {
  key: string;
  letter: string;
  style: TextStyle;
}

/** From this width on, the table has room for whole names and for values in binary. */
const WIDE = 80;

export function headerPane(frame: Frame, loaded: LoadedItem, chosen: string | undefined, width: number): Pane {
  const outer = sharedHeaderOf(frame.context);
  const { bytes, syntax } = outer ?? loaded;
  const groups = headerFieldsOf(syntax);
  // A header that lies outside the frame has no bits to highlight in the frame's bytes.
  const lines = groups.map((group): Line => ({ ...fieldLine(group, width), ...(outer && { field: undefined }) }));
  const top = bitRows(bytes, groups, groups[lineIndex(lines, chosen)], width);
  const plays = playsWords(frame);
  const playback = textLines('plays', plays ? paragraph(`It plays as ${plays}.`, width, 0, 'bold') : []);
  return { top, lines: [...lines, ...playback], colouredRanges: outer ? [] : groups };
}

function headerFieldsOf(syntax: readonly SyntaxNode[]): HeaderField[] {
  const headers = syntax.filter(({ name, children }) => children && name !== 'raw_data_block');
  const fields = leavesOf(headers).filter(({ name }) => name !== ERROR_NODE);
  const isAdts = headers[0]?.name === 'adts_header';
  return fields.map((field, index) => ({
    ...field,
    key: `${field.name}#${fields.slice(0, index).filter(({ name }) => name === field.name).length}`,
    letter: isAdts ? (ADTS_LETTERS[field.name] ?? '?') : String.fromCharCode(97 + (index % 26)),
    style: paletteColour(index),
  }));
}

function fieldLine({ key, letter, style, name, bit, bits, value, meaning = '' }: HeaderField, width: number): Line {
  const wide = width >= WIDE;
  const label = [
    span(`${letter} `, style, 'bold'),
    span(wide ? name : name.replace('identification', 'id').replace(/^number_of_|_in_frame$/g, ''), style),
  ];
  const stored = span(` ${value === undefined ? '' : wide && bits <= 13 ? binary(value, bits) : value}`, style);
  const row = [
    ...(wide ? [...fit(label, 36), ...fit([stored], 14)] : spread(label, [stored], 28)),
    span(` ${meaning}`),
  ];
  return { key, row, field: { bit, bits }, note: HEADER_NOTES[name] ?? meaning };
}

/** Returns pairs of rows, bits above field letters, with as many bytes in each pair as fit. */
function bitRows(
  bytes: Uint8Array,
  groups: readonly HeaderField[],
  chosen: HeaderField | undefined,
  width: number,
): Row[] {
  const [first, last] = [groups[0], groups.at(-1)];
  if (!first || !last) return [];
  const end = last.bit + last.bits;
  const room = 8 * Math.floor((width + 1) / 9);
  // If the header needs several rows, the break comes before the CRC where possible.
  const perRow = end - first.bit <= room ? room : Math.min(room, 8 * HEADER_BYTES);
  const rows: Row[] = [];
  for (let start = first.bit; start < end; start += perRow) {
    const cells = Array.from({ length: Math.min(perRow, end - start) }, (_, index) => start + index);
    const rowOf = (text: (bit: number, group: HeaderField | undefined) => string): Row =>
      cells.flatMap((bit) => {
        const group = groups.find((candidate) => holds(candidate, bit));
        const styles: TextStyle[] = group ? (group === chosen ? [group.style, 'inverse'] : [group.style]) : ['dim'];
        return [span(bit > start && bit % 8 === 0 ? ' ' : ''), span(text(bit, group), ...styles)];
      });
    rows.push(
      rowOf((bit) => String(bitsAt(bytes, bit, 1))),
      rowOf((_, group) => group?.letter ?? '·'),
    );
  }
  return rows;
}
