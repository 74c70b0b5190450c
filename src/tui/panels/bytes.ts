// These functions fit the hex dump to its rows and columns.

import type { State } from '../../inspector/state.js';
import { type HexLine, type Highlight, hexLines } from '../../inspector/tabs/hex-dump.js';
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

export interface HexRow extends Omit<HexLine, 'bytes'> {
  digits: Run[];
}

export function digitColumns(bytesPerRow: number): number {
  return (bytesPerRow / 8) * GROUP_COLUMNS;
}

export function hexDumpOf(state: State, context: ScreenContext): { highlight: Highlight | undefined; rows: HexRow[] } {
  const { byteRows } = context.layout;
  const { highlight, lines } = hexLines(state, context, byteRows, (cursor, total) =>
    scrollTop(cursor, total, byteRows),
  );
  const rows = lines.map(({ bytes, ...line }): HexRow => {
    const cells = bytes.flatMap(({ digits, hasCursor }, column): Run[] => [
      ...(column % 8 === 0 ? [SPACE] : []),
      hasCursor ? { text: '›', tone: 'plain' } : SPACE,
      ...digits,
    ]);
    return { ...line, digits: joinRuns(cells) };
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
