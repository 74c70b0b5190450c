import { Box } from 'ink';
import type { ReactNode } from 'react';
import type { WriteOrder } from '../../inspector/host.js';
import { choicesOf, orderWords } from '../../inspector/keys/writing.js';
import { span } from '../../present/rows.js';
import { Line } from './Rows.js';

/** Shows what Enter will write, and below it the key that changes each choice. */
export function WritePrompt({ order }: { readonly order: WriteOrder }): ReactNode {
  const choices = choicesOf(order).flatMap(({ key, name, value }) => [
    span(` ${key}`, 'bold'),
    span(` ${name} `, 'dim'),
    span(`${value} `, 'cyan'),
  ]);
  return (
    <Box flexDirection="column" flexShrink={0}>
      <Line row={[span(` ${orderWords(order)}?`, 'bold'), span(' Enter writes, Escape cancels', 'dim')]} />
      <Line row={choices} />
    </Box>
  );
}
