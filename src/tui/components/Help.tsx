import { Box, Text } from 'ink';
import type { ReactNode } from 'react';

interface HelpProps {
  bindings: readonly { label: string; help: string }[];
  /** The page starts with the binding of this index. */
  top: number;
  height: number;
}

/** The title and the last line take a row each. */
const FIXED_ROWS = 2;

export function Help({ bindings, top, height }: HelpProps): ReactNode {
  const room = height - FIXED_ROWS;
  const labelWidth = Math.max(...bindings.map(({ label }) => label.length));
  return (
    <Box flexDirection="column" height={height} paddingLeft={1}>
      <Text bold>Help: the keys of aacscope</Text>
      <Box flexDirection="column" flexGrow={1}>
        {bindings.slice(top, top + room).map(({ label, help }) => (
          <Box key={label} columnGap={2}>
            <Box width={labelWidth} flexShrink={0}>
              <Text bold color="cyan">
                {label}
              </Text>
            </Box>
            <Text wrap="truncate">{help}</Text>
          </Box>
        ))}
      </Box>
      <Text dimColor>
        {bindings.length > room ? 'j/k scroll; any other key closes the help' : 'Any key closes the help'}
      </Text>
    </Box>
  );
}
