import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { paragraph, plain } from '../../../present/rows.js';
import { NOTE_ROWS } from '../../panels/area.js';
import { CURSOR_COLUMNS } from '../../panels/detail.js';
import { COLOURS } from '../../theme.js';

/** The note's bar and the space on each side of it take this many columns. */
const NOTE_INDENT = 3;

interface NoteProps {
  readonly text: string;
  readonly width: number;
  readonly gap: number;
}

/** A bar at its side sets the note apart from the lines, also where no row is left for a gap. */
export function Note({ text, width, gap }: NoteProps): ReactNode {
  const [first = '', ...rest] = paragraph(text, width - NOTE_INDENT).map(plain);
  return (
    <Box
      flexDirection="column"
      height={rest.length ? NOTE_ROWS : 1}
      marginTop={gap}
      marginLeft={CURSOR_COLUMNS}
      paddingLeft={1}
      borderStyle="bold"
      borderColor={COLOURS.accent}
      borderTop={false}
      borderRight={false}
      borderBottom={false}
    >
      <Text italic wrap="truncate">
        {first}
      </Text>
      {rest.length > 0 && (
        <Text italic wrap="truncate">
          {rest.join(' ')}
        </Text>
      )}
    </Box>
  );
}
