// Any CRC can be a placeholder, reordered or shifted. Only the ADTS CRC leaves its writer more ways to go wrong, and only
// there can a flipped bit be traced. This file is the one place that tells the two cases apart.

import { hasCrcAtEnd, isAdts } from '../../framings/adts/frame.js';
import type { Frame, FrameContent } from '../../items/item.js';
import { coversPce } from './coverage.js';
import { locateBit } from './flipped-bit.js';
import type { Hypothesis } from './hypotheses.js';
import { adtsProposals, generalProposals, guessesFor, looseProposals, placeholders } from './proposals.js';
import { modelHypothesis } from './recipes/hypothesis.js';
import { STANDARD } from './recipes/recipe.js';

/** A cause search is what can be tried on the frames of one framing. */
export interface CauseSearch {
  /** Yields hypotheses about the writer, one kind at a time, so that a search can pause, and stop at the first that fits. */
  proposals(frames: readonly FrameContent[]): Iterable<Hypothesis[]>;
  /** Recipes are sought after those, and then come these. */
  solvesRecipes?: true;
  looseProposals?: CauseSearch['proposals'];
  /** Returns the hypotheses that one frame fits, which is too little to claim any of them. */
  guesses(frame: Frame): Hypothesis[];
  /**
   * Returns the known fault that could lie in this frame. It predicts a single value, so a frame that fits it is as well
   * verified as by a right CRC, and needs no other frames to agree.
   */
  knownFault?(frame: FrameContent): Hypothesis | undefined;
  locateBit?: typeof locateBit;
  /** These words list the proposals in a report. */
  tried: readonly string[];
}

export const GENERAL_SEARCH: CauseSearch = {
  proposals: generalProposals,
  guesses: () => [],
  tried: ['a placeholder', 'all eight bit orderings', "a neighbouring frame's CRC"],
};

const UNALIGNED_PCE = modelHypothesis(STANDARD, 'standard-unaligned-pce');

const ADTS_SEARCH: CauseSearch = {
  proposals: adtsProposals,
  solvesRecipes: true,
  looseProposals,
  guesses: guessesFor,
  knownFault: ({ crcChecks }) => (crcChecks.some(coversPce) ? UNALIGNED_PCE : undefined),
  locateBit,
  tried: [
    'a missing CRC field, and a placeholder',
    'all eight bit orderings',
    "a neighbouring frame's CRC",
    'each header field edited afterwards',
    'the 31 catalogue models, with every coverage and ordering',
    'recipes of up to three departures from the procedure, under each of those models',
    'solving for any other polynomial, start value, reflection and final XOR',
  ],
};

/** Only a recipe can say that the CRC stands in the wrong place, whatever else is wrong with it. */
const MISPLACED_SEARCH: CauseSearch = {
  ...ADTS_SEARCH,
  proposals: placeholders,
  looseProposals: () => [],
  guesses: () => [],
};

export function causeSearchFor(frame: FrameContent): CauseSearch {
  if (hasCrcAtEnd(frame)) return MISPLACED_SEARCH;
  return isAdts(frame) ? ADTS_SEARCH : GENERAL_SEARCH;
}
