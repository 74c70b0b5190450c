// The hex dump shows an item's bytes in the colours of the open tab, with the chosen field highlighted.
import { pathToBit } from '../../bits/field-tree.js';
import type { LoadedItem } from '../../inspector/model/item-store.js';
import type { State } from '../../inspector/state.js';
import { type BitRange, byteStart, type ColouredRange, fieldsOf, holds } from '../../inspector/tabs/pane.js';
import { shownBytes } from '../../inspector/tabs/shown-bytes.js';
import { chosenLine, paneOf } from '../../inspector/tabs/tabs.js';
import { hex } from '../../text/numbers.js';
import { scrollTop } from '../fit.js';
import type { ScreenContext } from '../layout.js';
import type { Cell } from './area.js';
import { joinRuns, type Run, SPACE } from './runs.js';

/** The offset takes this many columns, with the margin before it. */
export const OFFSET_COLUMNS = 9;
const BYTE_COLUMNS = 3;
/** Eight bytes stand together, after a space. */
const GROUP_COLUMNS = 1 + 8 * BYTE_COLUMNS;
export const TEXT_MARGIN = 2;

export interface Highlight extends BitRange {
  name: string;
}

export interface HexRow {
  /** This is the place of the row's first byte in the item. */
  start: number;
  offset: string;
  digits: Run[];
  text: string;
}

export function digitColumns(bytesPerRow: number): number {
  return (bytesPerRow / 8) * GROUP_COLUMNS;
}

export function hexDumpOf(state: State, context: ScreenContext): { highlight: Highlight | undefined; rows: HexRow[] } {
  const {
    stream,
    layout: { bytesPerRow, byteRows },
  } = context;
  const loaded = stream.itemAt(state.row);
  const shown = shownBytes(state, stream);
  const { size, isWholeFile } = shown;
  const pane = paneOf(state, context);
  const cursorBit = state.focus === 'bytes' ? Math.min(state.bit, 8 * size - 1) : undefined;
  const line = chosenLine(state, pane);
  const highlight = isWholeFile ? line?.node : highlightOf(loaded, cursorBit, line?.field);
  const lit = highlight && cursorBit !== undefined ? [highlight] : fieldsOf(line);
  // Under a wrapper a frame's bytes do not lie in one piece, so they are counted from its start.
  const isInPlace = isWholeFile || loaded.item.kind !== 'frame' || stream.report.wrappers.length === 0;
  const origin = isWholeFile ? 0 : loaded.item.offset;
  const rowCount = Math.ceil(size / bytesPerRow);
  const first = scrollTop(Math.floor((cursorBit ?? highlight?.bit ?? 0) / (8 * bytesPerRow)), rowCount, byteRows);

  const rows = Array.from({ length: Math.min(byteRows, rowCount) }, (_, row): HexRow => {
    const start = (first + row) * bytesPerRow;
    const bytes = shown.read(start, bytesPerRow);
    const ranges = pane.colouredRanges.filter((range) => overlap(range, 8 * start, 8 * bytesPerRow) > 0);
    const cells = [...bytes].flatMap((byte, column): Run[] => {
      const bit = 8 * (start + column);
      return [
        ...(column % 8 === 0 ? [SPACE] : []),
        cursorBit !== undefined && bit === byteStart(cursorBit) ? { text: '›', tone: 'plain' } : SPACE,
        digit(byte >> 4, bit, ranges, lit),
        digit(byte & 0x0f, bit + 4, ranges, lit),
      ];
    });
    return {
      start,
      offset: isInPlace ? hex(origin + start, 8) : `+${hex(start, 4)}`,
      digits: joinRuns(cells),
      text: Array.from(bytes, character).join(''),
    };
  });
  return { highlight, rows };
}

/** Says which byte of the item a click chooses, among the digits or in the text. Row 0 is the title. */
export function byteAtCell(state: State, context: ScreenContext, { column, row }: Cell): number | undefined {
  const hexRow = hexDumpOf(state, context).rows[row - 1];
  const inDigits = column - OFFSET_COLUMNS;
  const inText = inDigits - digitColumns(context.layout.bytesPerRow) - TEXT_MARGIN;
  const inGroup = Math.floor(Math.max(0, (inDigits % GROUP_COLUMNS) - 1) / BYTE_COLUMNS);
  const place = inText >= 0 ? inText : 8 * Math.floor(inDigits / GROUP_COLUMNS) + inGroup;
  return hexRow && place >= 0 && place < hexRow.text.length ? hexRow.start + place : undefined;
}

/** Returns the field under the cursor of the bytes if they have the focus, or else the chosen line's. */
function highlightOf(
  { syntax }: LoadedItem,
  cursorBit: number | undefined,
  chosen: BitRange | undefined,
): Highlight | undefined {
  const field =
    cursorBit === undefined ? chosen : (pathToBit(syntax, cursorBit).at(-1) ?? { bit: byteStart(cursorBit), bits: 8 });
  if (!field) return undefined;
  const node = pathToBit(syntax, field.bit).findLast(({ bit, bits }) => bit === field.bit && bits === field.bits);
  return { bit: field.bit, bits: field.bits, name: node?.name ?? '' };
}

function overlap(range: BitRange, bit: number, bits: number): number {
  return Math.min(bit + bits, range.bit + range.bits) - Math.max(bit, range.bit);
}

/** A digit can hold several fields. Its tone is that of a fault, of the chosen field, or of most of its bits. */
function digit(value: number, bit: number, ranges: readonly ColouredRange[], lit: readonly BitRange[]): Run {
  const chosen = lit.find((range) => overlap(range, bit, 4) > 0);
  const isChosen = chosen !== undefined;
  const touching = ranges.filter((range) => overlap(range, bit, 4) > 0);
  const most = Math.max(...touching.map((range) => overlap(range, bit, 4)));
  const range =
    touching.find(({ tone }) => tone === 'fault') ??
    touching.findLast((candidate) =>
      isChosen ? holds(candidate, Math.max(bit, chosen.bit)) : overlap(candidate, bit, 4) === most,
    );
  return { text: hex(value, 1), tone: range?.tone ?? 'plain', isChosen };
}

function character(byte: number): string {
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.';
}
