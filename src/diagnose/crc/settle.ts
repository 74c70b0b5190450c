// This file chooses the hypothesis that a set of frames supports, if there is one that chance does not explain.

import type { CrcModel } from '../../crc/model.js';
import { type Frame, walksCleanly } from '../../items/item.js';
import type { CauseSearch } from './cause-search.js';
import type { Odds } from './causes.js';
import { CRC_VALUES, type Hypothesis } from './hypotheses.js';
import { spread } from './proposals.js';
import { recipeHypothesis } from './recipes/hypothesis.js';
import { fitTestOf, type Recipe, STANDARD } from './recipes/recipe.js';
import { type RecipeBudget, solveRecipe } from './recipes/solver.js';
import { DECISIVE_SHARE, type Suspect } from './suspect.js';

/** This is what is known of the stream, besides the suspects. */
export interface Circumstances {
  /** This is the number of frames with a CRC so far, the suspects among them. */
  protectedFrames: number;
  search: CauseSearch;
  /** The frames that are no suspects verify under this model. */
  model: CrcModel;
  budget: RecipeBudget;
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

/** A run has at least this many agreeing frames, and they fill more than this share of its span. */
const MIN_RUN_FRAMES = 3 * AGREEING_FRAMES;
const MIN_RUN_DENSITY = 0.75;

/** Yields now and then, so that the caller can pause. */
export function* settle(
  suspects: readonly Suspect[],
  circumstances: Circumstances,
): Generator<void, Claim | undefined> {
  const { protectedFrames, search } = circumstances;
  if (suspects.length < AGREEING_FRAMES && 2 * suspects.length <= protectedFrames) return undefined;
  const sample = spread(distinctSuspects(suspects), SAMPLE_FRAMES);
  const frames = sample.map(({ frame }) => frame);
  let best: { claim: Claim; agreeing: Suspect[] } | undefined;

  const isDecided = (): boolean => (best?.agreeing.length ?? 0) > DECISIVE_SHARE * sample.length;
  const consider = (hypothesis: Hypothesis): void => {
    const agreeing = fitting(hypothesis, sample);
    const key = hypothesis.keys.cause === 'constant' ? 'computed' : 'stored';
    const evidence = new Set(agreeing.map((suspect) => firstCheck(suspect, key))).size;
    const byChance = chance(hypothesis, evidence, sample.length);
    if (agreeing.length <= (best?.agreeing.length ?? 0) || byChance > MAX_CHANCE) return;
    if (isWriterFault(hypothesis, fitting(hypothesis, suspects), protectedFrames))
      best = {
        claim: { hypothesis, ...(evidence < AGREEING_FRAMES && { odds: oddsOf(byChance, evidence) }) },
        agreeing,
      };
  };
  function* considerAll(rows: Iterable<Hypothesis[]> = []): Generator<void> {
    for (const row of isDecided() ? [] : rows) {
      row.forEach(consider);
      if (isDecided()) return;
      yield;
    }
  }

  yield* considerAll(search.proposals(frames));
  // A departure may show in only a few frames, so a recipe is sought even where another cause fits most.
  const open = sample.filter((suspect) => walksCleanly(suspect.frame) && !best?.agreeing.includes(suspect));
  if (search.solvesRecipes && sample.length > 1 && open.length > 0) {
    const leader = isDecided() ? (best?.claim.hypothesis.recipe ?? STANDARD) : undefined;
    const model = leader?.model ?? (lieTogether(suspects) ? undefined : circumstances.model);
    const solution = yield* solveRecipe(
      { sample, open, witnesses: witnessesOf(sample, suspects), model },
      circumstances.budget,
    );
    // A model with no departure is a cause of another name.
    if (solution?.recipe.departures.length) consider(recipeHypothesis(solution, exampleFor(solution.recipe, sample)));
  }
  yield* considerAll(search.looseProposals?.(frames));
  return best?.claim;
}

function fitting({ fits }: Pick<Hypothesis, 'fits'>, among: readonly Suspect[]): Suspect[] {
  return among.filter(({ frame, neighbours }) => fits(frame, neighbours));
}

function exampleFor(recipe: Recipe, sample: readonly Suspect[]): Frame {
  const frames = fitting({ fits: fitTestOf(recipe) }, sample).map(({ frame }) => frame);
  // The frame with the most elements shows the most of a recipe.
  const regionCount = ({ crcChecks }: Frame): number => crcChecks.flatMap(({ regions }) => regions).length;
  return frames.reduce((most, frame) => (regionCount(frame) > regionCount(most) ? frame : most));
}

/** A fault of the model fails frame after frame, where damage is scattered. */
function lieTogether(suspects: readonly Suspect[]): boolean {
  const following = suspects.filter(({ frame }, at) => suspects[at - 1]?.frame.index === frame.index - 1);
  return 2 * following.length >= suspects.length;
}

/** Returns the frames before those of the sample that are no suspects themselves. */
function witnessesOf(sample: readonly Suspect[], suspects: readonly Suspect[]): Suspect[] {
  const indexes = new Set(suspects.map(({ frame }) => frame.index));
  return sample.flatMap(({ frame, neighbours: { previous } }) =>
    previous && walksCleanly(previous) && !indexes.has(frame.index - 1)
      ? { frame: { ...frame, ...previous }, neighbours: { next: frame } }
      : [],
  );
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
