import { Text } from 'ink';
import { memo, type ReactNode } from 'react';
import { paint, type Row, wantsColour } from '../../present/rows.js';
import { compact } from '../fit.js';

const Line = memo(({ text }: { text: string }): ReactNode => <Text>{text || ' '}</Text>);

/** One string for each row: Ink lays that out several times faster than a tree of boxes. */
export function Rows({ rows }: { rows: readonly Row[] }): ReactNode {
  const colour = wantsColour();
  return rows.map((row, place) => <Line key={place} text={paint(compact(row), colour)} />);
}
