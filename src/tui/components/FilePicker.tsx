import { resolve } from 'node:path';
import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { tallyWords } from '../../present/entries.js';
import { statusSpan } from '../../present/report-rows.js';
import { span } from '../../present/rows.js';
import { printable } from '../../text/escape.js';
import { clamp } from '../../text/numbers.js';
import { fit, highlighted, widthOf } from '../fit.js';
import type { Size } from '../layout.js';
import { hintRow } from '../panels/footer.js';
import { listedRange, PICKER_KEYMAP, type PickerState } from '../picker/keymap.js';
import type { PickerEntry } from '../picker/picker.js';
import { Message } from './Message.js';
import { Page } from './Page.js';
import { Line } from './Rows.js';

interface FilePickerProps {
  folder: string;
  entries: readonly PickerEntry[];
  state: PickerState;
  size: Size;
}

const MIN_NAME_WIDTH = 8;
const STATUS_WIDTH = 12;

export function FilePicker({ folder, entries, state, size: { columns, rows } }: FilePickerProps): ReactNode {
  const files = entries.filter(({ file }) => file);
  const shown = entries.slice(...listedRange(state, { length: entries.length, rows }));
  const longestName = Math.max(...shown.map(({ name }) => widthOf(printable(name))));
  const nameWidth = clamp(longestName, MIN_NAME_WIDTH, columns >>> 1);
  const footer = state.message ? (
    <Message text={state.message} />
  ) : (
    <Line row={hintRow(PICKER_KEYMAP, state, columns)} />
  );
  return (
    <Page height={rows} footer={footer}>
      <Box paddingX={1} columnGap={2}>
        <Box flexGrow={1} flexBasis={0} minWidth={MIN_NAME_WIDTH}>
          <Text bold wrap="truncate-start">
            {printable(resolve(folder))}
          </Text>
        </Box>
        <Text wrap="truncate">{files.length > 0 ? tallyWords(files) : 'no AAC files here'}</Text>
      </Box>
      <Text dimColor>{`  ${'name'.padEnd(nameWidth)}  verdict`}</Text>
      {shown.map((entry) => (
        <Entry
          key={entry.input}
          entry={entry}
          isChosen={entry === entries[state.cursor]}
          nameWidth={nameWidth}
          width={columns}
        />
      ))}
    </Page>
  );
}

interface EntryProps {
  entry: PickerEntry;
  isChosen: boolean;
  nameWidth: number;
  width: number;
}

function Entry({ entry: { name, file, status, why, warnings }, isChosen, nameWidth, width }: EntryProps): ReactNode {
  const row = [
    span(isChosen ? '▶ ' : '  '),
    ...fit([file ? span(name) : span(name, 'blue')], nameWidth),
    span('  '),
    ...fit([statusSpan(status, warnings)], STATUS_WIDTH),
    span(why, 'dim'),
  ];
  return <Line row={isChosen ? highlighted(fit(row, width)) : row} />;
}
