import { Text } from 'ink';
import { createContext, type ReactNode, useContext } from 'react';
import { paint, type Row, wantsColour } from '../../present/rows.js';
import { compact } from '../fit.js';

/** This context supplies the function that turns a painted row into the short handle that Ink draws in its place. */
export const RowHandles = createContext((text: string): string => text);

export function Rows({ rows }: { rows: readonly Row[] }): ReactNode {
  const handleOf = useContext(RowHandles);
  const colour = wantsColour();
  return rows.length > 0 && <Text>{rows.map((row) => handleOf(paint(compact(row), colour))).join('\n')}</Text>;
}
