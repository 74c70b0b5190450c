// These actions find frames by a condition, and filter the list by one. The finder does the reading that they ask for.
import { percent } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import type { Seek } from '../model/frame-search.js';
import type { Query } from '../model/scan.js';
import type { State, ViewContext } from '../state.js';
import { toProblem } from './moves.js';
import { chooseNode } from './tree.js';

/** Starts a search for the next frame that meets the query, which `n` and `N` then follow. */
export function findFrames(state: State, query: Query): State {
  return { ...state, query, seek: seekOf(state, query, 1, true) };
}

/** Goes to the next or previous match, or problem if no query is being followed. */
export function toNext(state: State, context: ViewContext, direction: 1 | -1): State {
  if (!state.query) return toProblem(state, context, direction);
  // A search that is already on its way would only start over.
  if (state.seek?.direction === direction) return state;
  return { ...state, seek: seekOf(state, state.query, direction, false) };
}

/** A search keeps to the rows that are listed. */
function seekOf({ filter }: State, query: Query, direction: 1 | -1, wraps: boolean): Seek {
  return { queries: filter ? [query, filter] : [query], direction, wraps };
}

/** Returns the state after a search from the row `start` has ended, with a match or without. */
export function endSearch(before: State, context: ViewContext, match: number | undefined, start: number): State {
  const { seek, query } = before;
  if (!seek || !query) return before;
  const state = { ...before, seek: undefined };
  if (match === undefined) {
    const which = state.filter || state.problemsOnly ? 'listed frame' : 'frame';
    const where = seek.wraps ? '' : seek.direction > 0 ? ' after this one' : ' before this one';
    const message = `No ${which}${where} meets ${query.text}${context.stream.isIndexed ? '' : ' so far'}.`;
    return { ...state, message, query: seek.wraps ? undefined : query };
  }
  const frame = context.stream.frameAt(match);
  const node = frame && query.condition.matchingNode(frame);
  const message = seek.wraps && match <= start ? wrapWords(match === start) : undefined;
  const there = { ...state, row: match, message };
  return node ? chooseNode(there, context, node) : there;
}

function wrapWords(isSameRow: boolean): string {
  return isSameRow ? 'This is the only match.' : 'No later frame matches, so this is the first from the start.';
}

/** Opens the filter's prompt, or lists all rows again if a filter is on. */
export function toggleFilter(state: State): State {
  if (state.problemsOnly || state.filter) return { ...state, problemsOnly: false, filter: undefined, seek: undefined };
  return { ...state, prompt: { kind: 'filter', text: '' } };
}

export function filterProblems(state: State, context: ViewContext): State {
  const { problems } = context.stream.index;
  if (problems.length === 0) return toProblem(state, context, 1);
  const row = problems.at(Math.min(problems.floor(state.row - 1) + 1, problems.length - 1));
  const message = 'Only rows with a problem are listed. Press f again for all.';
  return { ...state, problemsOnly: true, seek: undefined, row, message };
}

/** Keeps the cursor on a listed row as the filter's matches come in, and drops a filter that nothing passes. */
export function settleFilter(state: State, { matches, stream }: ViewContext): State {
  if (!state.filter || !matches) return state;
  if (matches.length === 0 && matches.isComplete && stream.isIndexed)
    return { ...state, filter: undefined, message: `No frame meets ${state.filter.text}.` };
  const position = matches.positionOf(state.row);
  const isListed = position >= 0 && matches.rowAt(position) === state.row;
  return isListed || state.seek ? state : { ...state, row: matches.nearest ?? state.row };
}

/** Undoes one thing: work in progress first, then the focus, and then the following of matches. */
export function stepBack(state: State, { matches }: ViewContext): State {
  if (state.seek) return { ...state, seek: undefined, message: 'The search is stopped.' };
  if (matches && !matches.isComplete) return { ...state, filter: undefined, message: 'All rows are listed again.' };
  if (state.focus !== 'list' || !state.query) return { ...state, focus: 'list' };
  return { ...state, query: undefined, message: 'n and N follow the problems again.' };
}

/** Returns the footer's words for a search or a filter that is still reading. */
export function progressWords({ seek, query, filter }: State, context: ViewContext): string | undefined {
  const { matches, searchProgress = 0 } = context;
  if (seek && query) return `Searching ${percent(searchProgress)} · Escape stops · ${query.text}`;
  if (!filter || !matches || matches.isComplete) return undefined;
  return `Filtering ${percent(matches.progress)} · ${count(matches.length, 'frame')} · Escape stops · ${filter.text}`;
}

/** Returns the footer's words for the filter, if one is on. */
export function filterWords({ filter, problemsOnly }: State, { matches, stream }: ViewContext): string | undefined {
  if (problemsOnly) return `${count(stream.index.problems.length, 'row')} with a problem`;
  return filter && matches && `${count(matches.length, 'frame')} with ${filter.text}`;
}
