import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { AXIS_COLUMNS } from '../../panels/spectrum-arrangement.js';

interface PlotProps {
  /** Each label stands left of one row. An empty one leaves the axis without a tick. */
  readonly labels: readonly string[];
  readonly children: ReactNode;
}

/** Puts an upright axis beside rows. */
export function Plot({ labels, children }: PlotProps): ReactNode {
  const axis = labels.map((label) => (label ? `${label}┤` : '│').padStart(AXIS_COLUMNS));
  return (
    <Box height={labels.length} flexShrink={0}>
      <Box width={AXIS_COLUMNS} flexShrink={0}>
        <Text dimColor>{axis.join('\n')}</Text>
      </Box>
      <Box flexDirection="column">{children}</Box>
    </Box>
  );
}

/** Shows a row under a plot, with its name in the place of the axis. */
export function Caption({ name, children }: { readonly name: string; readonly children: ReactNode }): ReactNode {
  return (
    <Box height={1} flexShrink={0}>
      <Box width={AXIS_COLUMNS} flexShrink={0} paddingRight={1} justifyContent="flex-end">
        <Text dimColor>{name}</Text>
      </Box>
      {children}
    </Box>
  );
}
