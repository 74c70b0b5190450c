import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { printable } from '../../text/escape.js';

/** A message wraps rather than being cut, since it often ends in a path. */
export function Message({ text, isError = false }: { text: string; isError?: boolean }): ReactNode {
  return (
    <Box paddingX={1} flexShrink={0}>
      <Text bold color={isError ? 'red' : undefined}>
        {isError && '✗ '}
        {printable(text)}
      </Text>
    </Box>
  );
}
