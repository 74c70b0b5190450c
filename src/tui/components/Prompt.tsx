import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { printable } from '../../text/escape.js';

/** A text that outgrows the row loses its start, so that the user sees what is being typed. */
export function Prompt({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <Box paddingLeft={1} flexShrink={0}>
      <Box flexShrink={0}>
        <Text bold>{label}: </Text>
      </Box>
      <Text wrap="truncate-start">
        {printable(text)}
        <Text inverse> </Text>
      </Text>
    </Box>
  );
}
