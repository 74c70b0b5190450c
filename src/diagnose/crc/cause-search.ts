// Any CRC can be a placeholder, reordered or shifted. Only the ADTS CRC leaves its writer more ways to go wrong, and only
// there can a flipped bit be traced. This file is the one place that tells the two cases apart.

import { isAdts } from '../../framings/adts/frame.js';
import type { FrameContent } from '../../items/item.js';
import { locateBit } from './flipped-bit.js';
import type { Hypothesis } from './hypotheses.js';
import { adtsProposals, catalogueModels, generalProposals } from './proposals.js';

/** A cause search is what can be tried on the frames of one framing. */
export interface CauseSearch {
  /** Yields hypotheses about the writer, one kind at a time, so that a search can stop at the first kind that fits. */
  proposals(frames: readonly FrameContent[]): Iterable<Hypothesis[]>;
  /** Returns the hypotheses that one frame fits, which is too little to claim any of them. */
  guesses(frame: FrameContent): Hypothesis[];
  locateBit?: typeof locateBit;
  /** These words list the proposals in a report. */
  tried: readonly string[];
}

export const GENERAL_SEARCH: CauseSearch = {
  proposals: generalProposals,
  guesses: () => [],
  tried: ['a placeholder', 'all eight bit orderings', "a neighbouring frame's CRC"],
};

const ADTS_SEARCH: CauseSearch = {
  proposals: adtsProposals,
  guesses: catalogueModels,
  locateBit,
  tried: [
    'a missing CRC field, and a placeholder',
    'all eight bit orderings',
    "a neighbouring frame's CRC",
    'each header field edited afterwards',
    'the 31 catalogue models, with every coverage and ordering',
    'solving for any other polynomial, start value, reflection and final XOR',
  ],
};

export function causeSearchFor(frame: FrameContent): CauseSearch {
  return isAdts(frame) ? ADTS_SEARCH : GENERAL_SEARCH;
}
