import { Text } from 'ink';
import type { ReactNode } from 'react';
import { MIN_SIZE, type Size } from '../layout.js';

export function TooSmall({ size: { columns, rows } }: { size: Size }): ReactNode {
  return (
    <Text>
      The terminal is too small: {columns}x{rows}. Make it {MIN_SIZE.columns}x{MIN_SIZE.rows}, or press q.
    </Text>
  );
}
