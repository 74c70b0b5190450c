import type { State, ViewContext } from '../state.js';
import type { ListedRows } from './matches.js';

/** Returns the rows that pass the filter, which are all of them if there is none. */
export function listedRows({ problemsOnly }: State, { stream: { index }, matches }: ViewContext): ListedRows {
  if (matches) return matches;
  if (!problemsOnly) return { length: index.length, rowAt: (position) => position, positionOf: (row) => row };
  const { problems } = index;
  return {
    length: problems.length,
    rowAt: (position) => problems.at(position),
    positionOf: (row) => problems.floor(row),
  };
}
