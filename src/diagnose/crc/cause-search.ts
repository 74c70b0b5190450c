// Any CRC can be a placeholder, reordered or shifted. Only the ADTS CRC leaves its writer more ways to go wrong, and only
// there can a flipped bit be traced. This file is the one place that tells the two cases apart.

import { CATALOGUE } from '../../crc/catalogue.js';
import type { CrcModel } from '../../crc/model.js';
import { isAdts } from '../../framings/adts/frame.js';
import type { FrameContent } from '../../items/item.js';
import { coversPce } from './coverage.js';
import { locateBit } from './flipped-bit.js';
import { type Hypothesis, modelHypothesis, STANDARD_MODEL } from './hypotheses.js';
import { adtsProposals, catalogueModels, generalProposals } from './proposals.js';

/** A cause search is what can be tried on the frames of one framing. */
export interface CauseSearch {
  /** Yields hypotheses about the writer, one kind at a time, so that a search can stop at the first kind that fits. */
  proposals(frames: readonly FrameContent[]): Iterable<Hypothesis[]>;
  /** Returns the hypotheses that one frame fits, which is too little to claim any of them. */
  guesses(frame: FrameContent): Hypothesis[];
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

const ADTS_MODEL = CATALOGUE.find(({ name }) => name === STANDARD_MODEL) as CrcModel;
const UNALIGNED_PCE = modelHypothesis({ model: ADTS_MODEL, ordering: 'normal' }, 'standard-unaligned-pce');

const ADTS_SEARCH: CauseSearch = {
  proposals: adtsProposals,
  guesses: catalogueModels,
  knownFault: ({ crcChecks }) => (crcChecks.some(coversPce) ? UNALIGNED_PCE : undefined),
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
