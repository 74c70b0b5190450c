// This file proposes the hypotheses that are worth testing, from a few frames. Each kind of cause has its own source.
import { matchingOrdering } from '../../crc/orderings.js';
import { catalogueMatches } from '../../crc/search.js';
import { familySize, modelsOf, type Sample, solveFamilies, unusualness } from '../../crc/solve.js';
import { HEADER_FIELDS, type HeaderField } from '../../framings/adts/header.js';
import { type CrcCheck, type Frame, type FrameContent, walksCleanly } from '../../items/item.js';
import { COVERAGES, type Coverage, coversPce, followsElements } from './coverage.js';
import {
  constantHypothesis,
  fullnessHypothesis,
  type Hypothesis,
  orderingHypothesis,
  shiftedHypothesis,
} from './hypotheses.js';
import { editHypothesis, modelHypothesis, recipeHypothesis } from './recipes/hypothesis.js';
import { feedOf, messageOfFeed } from './recipes/procedure.js';
import { fitTestOf, procedureOf, STANDARD } from './recipes/recipe.js';
import { listedDepartures } from './recipes/solver.js';

/** Searches start from this many frames, since any one of them may be damaged too. */
const PROBES = 4;
const SOLVER_FRAMES = 6;
/** The solver's time grows with the square of a message's length, so longer frames get one attempt. */
const SOLVER_BYTES = 1024;
/** With enough samples, the common multiple is the polynomial or little more. */
const SOLVER_DEGREE = 64;

/** The other fields could not be changed without the frame falling apart. */
const EDITABLE: readonly HeaderField[] = [
  'id',
  'profile',
  'sampling_frequency_index',
  'private_bit',
  'channel_configuration',
  'original_copy',
  'home',
  'copyright_identification_bit',
  'copyright_identification_start',
  'buffer_fullness',
];

/** Returns `amount` entries, taken evenly from all over the list. */
export function spread<Entry>(entries: readonly Entry[], amount: number): Entry[] {
  if (entries.length <= amount) return [...entries];
  return Array.from(
    { length: amount },
    (_, at) => entries[Math.floor(((at + 0.5) * entries.length) / amount)] as Entry,
  );
}

const checksOf = (frames: readonly FrameContent[]): CrcCheck[] =>
  frames.filter(walksCleanly).flatMap(({ crcChecks }) => crcChecks);

export function* placeholders(frames: readonly FrameContent[]): Generator<Hypothesis[]> {
  yield [...new Set(checksOf(frames).map(({ stored }) => stored))].map(constantHypothesis);
}

export function* generalProposals(frames: readonly FrameContent[]): Generator<Hypothesis[]> {
  const checks = checksOf(frames);
  yield* placeholders(frames);
  const orderings = new Set(checks.map(({ computed = 0, stored }) => matchingOrdering(computed, stored) ?? 'normal'));
  yield [...orderings].filter((ordering) => ordering !== 'normal').map(orderingHypothesis);
  yield [shiftedHypothesis('previous'), shiftedHypothesis('next')];
}

export function* adtsProposals(frames: readonly FrameContent[]): Generator<Hypothesis[]> {
  const walking = frames.filter(walksCleanly);
  yield* generalProposals(frames);
  yield spread(frames, PROBES).flatMap(edits);
  yield spread(walking, PROBES).flatMap(catalogueModels);
}

/** These hypotheses have so many free values that they also fit what a recipe explains more simply. */
export function* looseProposals(frames: readonly FrameContent[]): Generator<Hypothesis[]> {
  yield* solvedModels(frames.filter(walksCleanly));
  // This hypothesis accepts the most values, so it comes last.
  yield [fullnessHypothesis()];
}

function edits(frame: FrameContent): Hypothesis[] {
  const all = EDITABLE.flatMap((field) =>
    Array.from({ length: 2 ** HEADER_FIELDS[field][1] }, (_, was) => editHypothesis(field, was)),
  );
  return [editHypothesis('frame_length', null), ...all].filter((hypothesis) => hypothesis.fits(frame, {}));
}

function coveragesOf(frames: readonly FrameContent[]): Coverage[] {
  const areSingleBlocks = frames.every(({ blockCount }) => blockCount === 1);
  const hasPce = frames.some(({ crcChecks }) => crcChecks.some(coversPce));
  return (Object.keys(COVERAGES) as Coverage[])
    .filter((coverage) => areSingleBlocks || followsElements(coverage))
    .filter((coverage) => hasPce || coverage !== 'standard-unaligned-pce');
}

function samplesOf(frame: FrameContent, coverage: Coverage): Sample[] {
  const procedure = procedureOf({ departures: [], coverage });
  return frame.crcChecks.map(({ stored }, number) => ({
    message: messageOfFeed(feedOf(procedure, frame, number)),
    stored,
  }));
}

function catalogueModels(frame: FrameContent): Hypothesis[] {
  return coveragesOf([frame]).flatMap((coverage) =>
    catalogueMatches(samplesOf(frame, coverage)).map((match) => modelHypothesis(match, coverage)),
  );
}

/** Returns what one frame may show: a catalogue model, or one departure under the standard's. */
export function guessesFor(frame: Frame): Hypothesis[] {
  const recipes = listedDepartures([frame]).map((departure) => ({ ...STANDARD, departures: [departure] }));
  const fitting = recipes.filter((recipe) => fitTestOf(recipe)(frame, {}));
  const [recipe, ...others] = fitting;
  const solution = recipe && { recipe, alternatives: others.map(({ departures }) => departures), fitsWitnesses: false };
  return [...catalogueModels(frame), ...(solution ? [recipeHypothesis(solution, frame)] : [])];
}

/**
 * Solves for models outside the catalogue. One damaged frame spoils a solution, so the polynomial is sought in several
 * groups, and then init and xorout in all frames that fit it.
 */
function* solvedModels(frames: readonly FrameContent[]): Generator<Hypothesis[]> {
  const sorted = frames.toSorted((a, b) => a.bytes.length - b.bytes.length);
  const groups = Math.min(
    (sorted[0]?.bytes.length ?? 0) > SOLVER_BYTES ? 1 : PROBES,
    Math.ceil(sorted.length / SOLVER_FRAMES),
  );
  const found: { hypothesis: Hypothesis; unusualness: number }[] = [];
  for (let first = 0; first < groups * SOLVER_FRAMES; first += SOLVER_FRAMES) {
    const group = sorted.slice(first, first + SOLVER_FRAMES);
    for (const coverage of coveragesOf(group)) {
      yield [];
      for (const start of solve(group, coverage)) {
        const fitting = sorted.filter((frame) => start.hypothesis.fits(frame, {}));
        // Frames of other lengths, which the first solution may not fit, tell init from xorout.
        const others = spread(
          sorted.filter((frame) => !fitting.includes(frame)),
          PROBES,
        );
        found.push(...solve(fitting, coverage), ...others.flatMap((other) => solve([...fitting, other], coverage)));
      }
    }
  }
  yield found.sort((a, b) => a.unusualness - b.unusualness).map(({ hypothesis }) => hypothesis);
}

function solve(frames: readonly FrameContent[], coverage: Coverage): { hypothesis: Hypothesis; unusualness: number }[] {
  const families =
    solveFamilies(
      frames.flatMap((frame) => samplesOf(frame, coverage)),
      SOLVER_DEGREE,
    ) ?? [];
  return families.flatMap((family) =>
    modelsOf(family, 1).map((model) => ({
      hypothesis: modelHypothesis({ model, ordering: family.ordering }, coverage, familySize(family)),
      unusualness: unusualness(model),
    })),
  );
}
