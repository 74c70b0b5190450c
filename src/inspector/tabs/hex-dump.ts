import { pathToBit } from '../../bits/field-tree.js';
import { hex } from '../../text/numbers.js';
import type { LoadedItem } from '../model/item-store.js';
import type { State, ViewContext } from '../state.js';
import { type BitRange, byteStart, type ColouredRange, fieldsOf, holds, type Tone } from './pane.js';
import { shownBytes } from './shown-bytes.js';
import { chosenLine, paneOf } from './tabs.js';

// The hex dump shows bytes in the colours of the open tab, with the chosen field highlighted.

export interface Highlight extends BitRange {
  name: string;
}

interface HexDigit {
  text: string;
  tone: Tone;
  isChosen: boolean;
}

export interface HexLine {
  /** This is the place of the line's first byte among the shown bytes. */
  start: number;
  offset: string;
  bytes: { digits: HexDigit[]; hasCursor: boolean }[];
  text: string;
}

/** Returns at most `most` lines. `firstFor` says where they start, given the line of the cursor and the number of all. */
export function hexLines(
  state: State,
  context: ViewContext,
  most: number,
  firstFor: (cursor: number, total: number) => number,
): { highlight: Highlight | undefined; lines: HexLine[] } {
  const {
    stream,
    layout: { bytesPerRow },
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
  const total = Math.ceil(size / bytesPerRow);
  const first = firstFor(Math.floor((cursorBit ?? highlight?.bit ?? 0) / (8 * bytesPerRow)), total);
  const lines = Array.from({ length: Math.min(most, total) }, (_, line): HexLine => {
    const start = (first + line) * bytesPerRow;
    const values = [...shown.read(start, bytesPerRow)];
    const ranges = pane.colouredRanges.filter((range) => overlap(range, 8 * start, 8 * bytesPerRow) > 0);
    const bytes = values.map((byte, column) => {
      const bit = 8 * (start + column);
      return {
        digits: [digit(byte >> 4, bit, ranges, lit), digit(byte & 0x0f, bit + 4, ranges, lit)],
        hasCursor: cursorBit !== undefined && bit === byteStart(cursorBit),
      };
    });
    const offset = isInPlace ? hex(origin + start, 8) : `+${hex(start, 4)}`;
    return { start, offset, bytes, text: values.map(character).join('') };
  });
  return { highlight, lines };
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
function digit(value: number, bit: number, ranges: readonly ColouredRange[], lit: readonly BitRange[]): HexDigit {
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
