import { Box } from 'ink';
import type { ReactNode } from 'react';

/** A page keeps its footer on the last rows. A footer of several rows covers the end of the content. */
export function Page({
  height,
  footer,
  children,
}: {
  height: number;
  footer: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <Box flexDirection="column" height={height}>
      <Box flexDirection="column" flexGrow={1} flexBasis={0} overflowY="hidden">
        <Box flexDirection="column" flexShrink={0}>
          {children}
        </Box>
      </Box>
      {footer}
    </Box>
  );
}
