// This file chooses the hypothesis that a set of frames supports, if there is one that chance does not explain.
import type { Frame } from '../../items/item.js';
import type { CauseSearch } from './cause-search.js';
import type { Odds } from './causes.js';
import { CRC_VALUES, type Hypothesis, type Neighbours } from './hypotheses.js';
import { spread } from './proposals.js';

/** A suspect is a frame whose CRC does not verify. */
export interface Suspect {
  frame: Frame;
  neighbours: Neighbours;
}

export interface Claim {
  hypothesis: Hypothesis;
  /** These are given if the claim rests on too few frames to be sure, and so is a guess. */
  odds?: Odds;
}

const SAMPLE_FRAMES = 48;
/** A claim is made only if random values would lead to it less often than this. */
const MAX_CHANCE = 1e-3;
export const AGREEING_FRAMES = 3;
/** The search stops at a hypothesis that fits more than this share of the sample. */
const DECISIVE_SHARE = 0.75;
/** A run has at least this many agreeing frames, and they fill more than this share of its span. */
const MIN_RUN_FRAMES = 3 * AGREEING_FRAMES;
const MIN_RUN_DENSITY = 0.75;

/** `protectedFrames` is the number of frames with a CRC so far, the suspects among them. */
export function settle(suspects: readonly Suspect[], protectedFrames: number, search: CauseSearch): Claim | undefined {
  if (suspects.length < AGREEING_FRAMES && 2 * suspects.length <= protectedFrames) return undefined;
  const sample = spread(distinctSuspects(suspects), SAMPLE_FRAMES);
  const fitting = (hypothesis: Hypothesis, among: readonly Suspect[]): Suspect[] =>
    among.filter(({ frame, neighbours }) => hypothesis.fits(frame, neighbours));

  let best: { claim: Claim; support: number } | undefined;
  for (const row of search.proposals(sample.map(({ frame }) => frame))) {
    for (const hypothesis of row) {
      const agreeing = fitting(hypothesis, sample);
      const evidence = new Set(
        agreeing.map((suspect) => firstCheck(suspect, hypothesis.keys.cause === 'constant' ? 'computed' : 'stored')),
      ).size;
      const byChance = chance(hypothesis, evidence, sample.length);
      if (agreeing.length <= (best?.support ?? 0) || byChance > MAX_CHANCE) continue;
      if (isWriterFault(hypothesis, fitting(hypothesis, suspects), protectedFrames)) {
        const claim = { hypothesis, ...(evidence < AGREEING_FRAMES && { odds: oddsOf(byChance, evidence) }) };
        best = { claim, support: agreeing.length };
      }
    }
    if (best && best.support > DECISIVE_SHARE * sample.length) break;
  }
  return best?.claim;
}

/** Silence repeats one frame, and a repeat is no further evidence. */
export function distinctSuspects(suspects: readonly Suspect[]): Suspect[] {
  const keyOf = (suspect: Suspect): string => `${firstCheck(suspect, 'stored')} ${firstCheck(suspect, 'computed')}`;
  return [...new Map(suspects.map((suspect) => [keyOf(suspect), suspect])).values()];
}

export function oddsOf(byChance: number, agreeingFrames: number): Odds {
  return { chance: Number(byChance.toPrecision(2)), framesNeeded: AGREEING_FRAMES - agreeingFrames };
}

function firstCheck({ frame }: Suspect, key: 'stored' | 'computed'): number | undefined {
  return frame.crcChecks[0]?.[key];
}

/** Returns an upper bound on the chance that some hypothesis of this kind fits `agreeing` of `total` random values. */
function chance({ alternatives, valuesPerFrame = 1 }: Hypothesis, agreeing: number, total: number): number {
  let bound = alternatives;
  for (let taken = 0; taken < agreeing; taken++)
    bound *= ((total - taken) / (taken + 1)) * (valuesPerFrame / CRC_VALUES);
  return bound;
}

/**
 * Says whether enough frames agree to blame the writer. A frame or two among intact ones were damaged on the way,
 * whatever else they fit.
 */
function isWriterFault({ needsRun }: Hypothesis, agreeing: readonly Suspect[], protectedFrames: number): boolean {
  if (2 * agreeing.length > protectedFrames) return true;
  const span = (agreeing.at(-1)?.frame.index ?? 0) - (agreeing[0]?.frame.index ?? 0) + 1;
  return needsRun
    ? agreeing.length >= MIN_RUN_FRAMES && agreeing.length > MIN_RUN_DENSITY * span
    : agreeing.length >= AGREEING_FRAMES;
}
