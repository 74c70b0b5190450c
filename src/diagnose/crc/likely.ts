// This file finds the likely cause where the frames are too few for a claim. Such a cause is reported, never acted on.
import { walksCleanly } from '../../items/item.js';
import type { CauseSearch } from './cause-search.js';
import type { Odds, WriterCause } from './causes.js';
import { CRC_VALUES, type Hypothesis } from './hypotheses.js';
import { modelsWithin } from './recipes/hypothesis.js';
import { STANDARD_MODEL } from './recipes/recipe.js';
import { listedDepartures } from './recipes/solver.js';
import { AGREEING_FRAMES, distinctSuspects, oddsOf } from './settle.js';
import type { Suspect } from './suspect.js';

export interface Likely {
  hypothesis: Hypothesis;
  odds: Odds;
}

/**
 * Returns the plainest model that all suspects fit. Its chance counts every model that is as plain, since any of them
 * would have been named as readily.
 */
export function likelyCause(
  suspects: readonly Suspect[],
  protectedFrames: number,
  search: CauseSearch,
): Likely | undefined {
  const distinct = distinctSuspects(suspects);
  const frame = distinct[0]?.frame;
  const couldBeWriter = distinct.length < AGREEING_FRAMES && 2 * suspects.length > protectedFrames;
  if (!frame || !couldBeWriter || !walksCleanly(frame)) return undefined;
  const [hypothesis] = search
    .guesses(frame)
    .filter((guess) => distinct.every((suspect) => guess.fits(suspect.frame, suspect.neighbours)))
    .sort((a, b) => departures(a.keys) - departures(b.keys));
  if (!hypothesis) return undefined;
  // A departure is named only where no model that is as plain fits, so it is one of both together.
  const recipes = hypothesis.keys.cause === 'recipe' ? listedDepartures([frame]).length : 0;
  return { hypothesis, odds: oddsOf((modelsWithin(departures(hypothesis.keys)) + recipes) / CRC_VALUES, 1) };
}

/** Counts in how many of algorithm, coverage and ordering a cause departs from the standard. */
function departures(keys: WriterCause): number {
  if (keys.cause !== 'model') return 1;
  const differences = [
    keys.model.name !== STANDARD_MODEL.name,
    keys.coverage !== 'standard',
    keys.ordering !== 'normal',
  ];
  return differences.filter(Boolean).length;
}
