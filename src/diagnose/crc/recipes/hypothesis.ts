import { copyOf } from '../../../bits/bytes.js';
import { modelRecord } from '../../../crc/model.js';
import { ORDERINGS } from '../../../crc/orderings.js';
import type { Match } from '../../../crc/search.js';
import { HEADER_FIELDS, type HeaderField, setField } from '../../../framings/adts/header.js';
import type { Frame, FrameContent, Region } from '../../../items/item.js';
import { parseFrame } from '../../../read/syntax.js';
import type { WriterCause } from '../causes.js';
import { COVERAGES, type Coverage } from '../coverage.js';
import { CRC_VALUES, type Hypothesis } from '../hypotheses.js';
import { feedOf } from './procedure.js';
import { fitTestOf, procedureOf, type Recipe, STANDARD } from './recipe.js';
import { chargeOf, type Solution } from './solver.js';
import { spellRecipe } from './spelling.js';

// This file makes a hypothesis of a recipe, and so of each fault that only an ADTS muxer can have.

/** A recipe is claimed only if its frames give this many bits more than a listed cause would need. */
const MARGIN_BITS = 4;

const CATALOGUE_MODELS = 31;
const MODEL_FORMS = 8;
const COVERAGE_COUNT = Object.keys(COVERAGES).length;

/** Counts the catalogue hypotheses that depart from the standard in at most this many of model, coverage and ordering. */
export function modelsWithin(departures: number): number {
  const [models, coverages, orderings] = [CATALOGUE_MODELS - 1, COVERAGE_COUNT - 1, ORDERINGS.length - 1];
  const byDepartures = [
    models + coverages + orderings,
    models * coverages + models * orderings + coverages * orderings,
    models * coverages * orderings,
  ];
  return byDepartures.slice(0, departures).reduce((sum, amount) => sum + amount, 1);
}

function hypothesisOf(recipe: Recipe, keys: WriterCause, alternatives: number, needsRun: boolean): Hypothesis {
  const { isLate, mask, byteRange } = procedureOf(recipe);
  return {
    keys,
    recipe,
    fits: fitTestOf(recipe),
    vouches: ({ next }) => byteRange !== 'header' && (!isLate || next !== undefined),
    // The last frame fits without a CRC of its own, and so is no evidence.
    alternatives: isLate ? alternatives * CRC_VALUES : alternatives,
    ...(mask !== 0xffff && { valuesPerFrame: 256 }),
    needsRun,
  };
}

/** `example` is a frame that the recipe fits. */
export function recipeHypothesis({ recipe, alternatives, fitsWitnesses }: Solution, example: Frame): Hypothesis {
  const { departures, model, ordering } = recipe;
  const keys: WriterCause = {
    cause: 'recipe',
    departures: [...departures],
    model: modelRecord(model),
    ordering,
    alternatives: alternatives.map((other) => ({ departures: [...other] })),
    option: spellRecipe(recipe),
    example: {
      frame: example.index,
      bits: 8 * example.length,
      standard: regionsUnder(STANDARD, example),
      recipe: regionsUnder(recipe, example),
    },
  };
  // The same flipped bit in scattered frames can look like a departure, but not one that leaves the other frames as they are.
  return hypothesisOf(recipe, keys, 2 ** (chargeOf(recipe) + MARGIN_BITS), !fitsWitnesses);
}

/** Returns the regions that go into all the CRCs of a frame that walks. */
export function regionsUnder(recipe: Recipe, frame: FrameContent): Region[] {
  const procedure = procedureOf(recipe);
  const regions = frame.crcChecks.flatMap((_, number) => feedOf(procedure, frame, number).regions);
  return regions.map(({ name, bit, bits, padding }) => ({ name, bit, bits, padding }));
}

export function modelHypothesis({ model, ordering }: Match, coverage: Coverage, solutionCount = 1): Hypothesis {
  // A catalogue model is one of a fixed list. Any other has a form, a coverage and three free parameters.
  const alternatives = model.name
    ? CATALOGUE_MODELS * COVERAGE_COUNT * ORDERINGS.length
    : (MODEL_FORMS * COVERAGE_COUNT * CRC_VALUES ** 3) / 2 / solutionCount;
  const keys: WriterCause = { cause: 'model', model: modelRecord(model), coverage, ordering, solutionCount };
  return hypothesisOf({ departures: [], model, ordering, coverage }, keys, alternatives, model.name === null);
}

/** Supposes that a header field held `was` when the CRC was computed. Null stands for each frame's true length. */
export function editHypothesis(field: HeaderField, was: number | null): Hypothesis {
  const alternatives = Math.max(64, 2 ** HEADER_FIELDS[field][1]);
  const keys: WriterCause = { cause: 'edited-header', field, was };
  const edited = hypothesisOf({ ...STANDARD, edit: { field, was } }, keys, alternatives, was !== null);
  if (was === null || (field !== 'profile' && field !== 'sampling_frequency_index')) return edited;
  // The edit may keep the frame from walking.
  const fits = ({ bytes: given, context }: FrameContent): boolean => {
    const bytes = copyOf(given);
    setField(bytes, field, was);
    return parseFrame(bytes, context).crcStatus === 'ok';
  };
  return { ...edited, fits };
}
