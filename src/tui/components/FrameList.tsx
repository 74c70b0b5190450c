// The frame list has a row for each frame, and also for each gap and tag.
import { Box, Text } from 'ink';
import { memo, type ReactNode } from 'react';
import type { ListColumn } from '../../inspector/list-columns.js';
import type { OpenStream } from '../../inspector/model/open-stream.js';
import { rowMark } from '../../inspector/signs.js';
import type { State } from '../../inspector/state.js';
import { plain, span } from '../../present/rows.js';
import { fit } from '../fit.js';
import { LIST_MARK_WIDTH } from '../layout.js';
import { Line } from './Rows.js';

interface FrameListProps {
  stream: OpenStream;
  columns: readonly ListColumn[];
  /** These are the rows of the index that are in view. */
  rows: readonly number[];
  cursor: number;
  marks?: State['marks'];
  hasFocus: boolean;
  isFiltered: boolean;
}

export function FrameList({
  stream,
  columns,
  rows,
  cursor,
  marks = {},
  hasFocus,
  isFiltered,
}: FrameListProps): ReactNode {
  const [from, to] = [marks.from, marks.to].map((frame) =>
    frame === undefined ? undefined : stream.index.rowOfFrame(frame),
  );
  const signOf = (row: number): string => (row === cursor ? '▶' : row === from ? '<' : row === to ? '>' : ' ');
  return (
    <Box flexDirection="column">
      <Text dimColor={!isFiltered} color={isFiltered ? 'yellow' : undefined} wrap="truncate">
        {` ${cellsOf(columns, ({ title }) => title)}crc`}
      </Text>
      {rows.map((row) => (
        <ListRow
          key={row}
          stream={stream}
          columns={columns}
          row={row}
          sign={signOf(row)}
          isChosen={row === cursor}
          isInverse={hasFocus && row === cursor}
        />
      ))}
    </Box>
  );
}

interface ListRowProps extends Pick<FrameListProps, 'stream' | 'columns'> {
  row: number;
  /** This is the cursor, a mark of the range, or a space. */
  sign: string;
  isChosen: boolean;
  isInverse: boolean;
}

/** The symbols have boxes of their own, since Ink measures plain ASCII far more quickly than text with symbols in it. */
const ListRow = memo(function ListRow({ stream, columns, row, sign, isChosen, isInverse }: ListRowProps): ReactNode {
  const item = stream.index.at(row);
  const cells = rowCells(stream, columns, row);
  const mark = rowMark(item);
  const colour = item.severity === 'error' ? 'red' : item.kind === 'tag' ? 'blue' : undefined;
  return (
    <Box>
      <Text inverse={isInverse}>{sign}</Text>
      <Text inverse={isInverse} bold={isChosen && !isInverse} color={isInverse ? undefined : colour}>
        {cells}
      </Text>
      <Line row={[isInverse ? span(mark.text.padEnd(LIST_MARK_WIDTH), 'inverse') : mark]} />
    </Box>
  );
}, isSameListRow);

/** Each layout makes its columns anew, so they are compared by title and width. */
function isSameListRow(before: ListRowProps, after: ListRowProps): boolean {
  const shapeOf = ({ columns }: ListRowProps): string => columns.map(({ title, width }) => `${title} ${width}`).join();
  const isSameItem = before.stream === after.stream && before.row === after.row;
  const isSameStyle = before.sign === after.sign && before.isInverse === after.isInverse;
  return isSameItem && isSameStyle && shapeOf(before) === shapeOf(after);
}

function rowCells(stream: OpenStream, columns: readonly ListColumn[], row: number): string {
  const item = stream.index.at(row);
  return cellsOf(columns, ({ cell }) => cell(item, () => stream.frameAt(row)));
}

function cellsOf(columns: readonly ListColumn[], textOf: (column: ListColumn) => string): string {
  const cells = columns.map((column) => {
    const text = textOf(column);
    return plain(fit([span(column.isWords ? ` ${text}` : text.padStart(column.width))], column.width));
  });
  return `${cells.join(' ')} `;
}
