import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { State } from '../../../inspector/state.js';
import { CURSOR_COLUMNS, type Panel } from '../../panels/detail.js';
import { lineWidth, viewportOf } from '../../panels/viewport.js';
import { LineContent } from './LineContent.js';
import { Note } from './Note.js';

interface TabPanelProps {
  readonly state: State;
  readonly panel: Panel;
}

/** Shows a tab's fixed rows, the lines that are scrolled into view, and the note on the chosen one. */
export function TabPanel({ state, panel }: TabPanelProps): ReactNode {
  const { top, topGap, rows, noteGap, hasNotes, chosen, rowsAbove, rowsBelow } = viewportOf(state, panel);
  const { tab, width, height } = panel;
  const hasFocus = tab === state.tab && state.focus === 'detail';
  const showsCursor = hasFocus || (tab === state.tab && Boolean(chosen?.node ?? chosen?.field ?? chosen?.target));
  const hintAt = (place: number): string => {
    if (place === rows.length - 1 && rowsBelow > 0) return ` ↓${rowsBelow}`;
    return place === 0 && rowsAbove > 0 ? ` ↑${rowsAbove}` : '';
  };
  return (
    <Box flexDirection="column" width={width} height={height} flexShrink={0}>
      <Box flexDirection="column" paddingLeft={CURSOR_COLUMNS} marginBottom={topGap}>
        {top.map((content, place) => (
          <LineContent key={place} content={content} width={width - CURSOR_COLUMNS} />
        ))}
      </Box>
      {rows.map((lines, place) => (
        <Box key={lines[0]?.key} height={1}>
          {lines.map((line) => (
            <Box
              key={line.key}
              width={lineWidth(lines, width)}
              flexShrink={line === lines.at(-1) ? 1 : 0}
              paddingLeft={showsCursor && line === chosen ? 0 : CURSOR_COLUMNS}
            >
              {showsCursor && line === chosen && (
                <Box flexShrink={0}>
                  <Text bold>›</Text>
                </Box>
              )}
              <LineContent
                content={line.content}
                width={lineWidth(lines, width) - CURSOR_COLUMNS}
                isActive={hasFocus && line === chosen}
                isOpen={line.isOpen}
                isCompact={lines.length > 1}
              />
            </Box>
          ))}
          {hintAt(place) && (
            <Box flexShrink={0}>
              <Text dimColor>{hintAt(place)}</Text>
            </Box>
          )}
        </Box>
      ))}
      {hasNotes && chosen?.note && <Note text={chosen.note} width={width} gap={noteGap} />}
    </Box>
  );
}
