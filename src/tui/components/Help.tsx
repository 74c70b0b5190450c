import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { Row } from '../../present/rows.js';
import { clamp } from '../../text/numbers.js';
import { HELP_FIXED_ROWS } from '../panels/help.js';
import { Rows } from './Rows.js';

interface HelpProps {
  rows: readonly Row[];
  /** The page starts with this row, if they do not all fit. */
  top: number;
  height: number;
}

export function Help({ rows, top, height }: HelpProps): ReactNode {
  const room = height - HELP_FIXED_ROWS;
  const first = clamp(top, 0, rows.length - room);
  return (
    <Box flexDirection="column" height={height} paddingLeft={1}>
      <Text bold>Help: the keys of aacscope</Text>
      <Box flexDirection="column" flexGrow={1}>
        <Rows rows={rows.slice(first, first + room)} />
      </Box>
      <Text dimColor>
        {rows.length > room ? 'j/k scroll; any other key closes the help' : 'Any key closes the help'}
      </Text>
    </Box>
  );
}
