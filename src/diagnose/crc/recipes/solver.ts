import { CATALOGUE } from '../../../crc/catalogue.js';
import type { CrcModel } from '../../../crc/model.js';
import { ORDERINGS } from '../../../crc/orderings.js';
import { hasCrcAtEnd } from '../../../framings/adts/frame.js';
import type { FrameContent } from '../../../items/item.js';
import { DECISIVE_SHARE, type Suspect } from '../suspect.js';
import { clashIn, DEPARTURE_CODES, DEPARTURES, type Departure, type DepartureCode } from './departures.js';
import { Probe } from './probe.js';
import type { Window } from './procedure.js';
import { fitTestOf, type Recipe, STANDARD_MODEL } from './recipe.js';
import { spellRecipe } from './spelling.js';

// The solver finds the recipe that most frames fit. It takes one failing frame as a probe, and tests only the recipes that
// give the probe's CRC on the others. Simple recipes come first, so that a usual mistake takes milliseconds.

export interface Question {
  sample: readonly Suspect[];
  /** These are the frames of the sample that nothing else explains. */
  open: readonly Suspect[];
  /** These frames lie among the sample and have no fault of their own, so the true recipe is likely to fit them too. */
  witnesses: readonly Suspect[];
  /** The muxer is known to use this model, since most frames verify under it. Then only listed values are tried. */
  model: CrcModel | undefined;
}

export interface Solution {
  recipe: Recipe;
  /** These other departures are as simple, and fit as well. */
  alternatives: (readonly Departure[])[];
  fitsWitnesses: boolean;
}

/** The budget is the work that fruitless searches may still do, counted in recipes tried under one model. */
export interface RecipeBudget {
  tries: number;
}

interface Candidate {
  recipe: Recipe;
  fitting: Suspect[];
  witnesses: number;
  charge: number;
}

const MAX_DEPARTURES = 3;

/** One probe may be damaged, and another may be untouched by a departure. */
const MAX_PROBES = 3;

/** A recipe that gives the probe's CRC is tested further only if it fits one of so many frames around the probe. */
const NEAR_FRAMES = 4;

/** The search pauses after this much work. The whole catalogue, or all lengths of a window, costs so many tries. */
const TRIES_PER_PAUSE = 256;
const CATALOGUE_TRIES = 3;
const LENGTH_TRIES = 8;

/** A recipe is charged these many bits for each choice in it, against the 16 that each frame's CRC gives. */
const CHARGES = { departure: 5, listedValue: 2, model: 5, startValue: 16, ordering: 3 };

const WINDOWS: readonly [DepartureCode, Window][] = [
  ['element-bits', 'elementBits'],
  ['second-channel-bits', 'secondChannelBits'],
];

export function chargeOf({ departures, model, ordering }: Recipe): number {
  const ofValue = ({ code, value = 0 }: Departure): number => {
    const { values, most = 0 } = DEPARTURES[code];
    if (!values) return 0;
    return values.includes(value) ? CHARGES.listedValue : Math.ceil(Math.log2(most));
  };
  const ofModel = model === STANDARD_MODEL ? 0 : CHARGES.model + (model.name ? 0 : CHARGES.startValue);
  const ofDepartures = departures.reduce((sum, departure) => sum + CHARGES.departure + ofValue(departure), 0);
  return ofDepartures + ofModel + (ordering === 'normal' ? 0 : CHARGES.ordering);
}

/** Yields now and then, so that the caller can pause. */
export function* solveRecipe(question: Question, budget: RecipeBudget): Generator<void, Solution | undefined> {
  const candidates = new Map<string, Candidate>();
  let [open, { model }] = [question.open, question];
  for (let left = MAX_PROBES; left > 0 && open.length > 0; left--) {
    const suspect = open[open.length >>> 1] as Suspect;
    const near = question.sample
      .filter((other) => other !== suspect)
      .sort((a, b) => distance(a, suspect) - distance(b, suspect));
    const search = searchFrom(suspect, near, model);
    let sincePause = 0;
    for (const { recipes, tries, endsLevel } of search) {
      for (const recipe of recipes) weigh(recipe, near.slice(0, NEAR_FRAMES), question, candidates);
      budget.tries -= tries;
      if (
        budget.tries <= 0 ||
        (endsLevel && [...candidates.values()].some((found) => settles(found, suspect, question)))
      )
        break;
      sincePause = (sincePause + tries) % TRIES_PER_PAUSE;
      if (sincePause < tries) yield;
    }
    const [best] = ranked(candidates);
    // What is left is damaged, or shows a departure that the other frames do not.
    if (best && isMost(best, question)) model = best.recipe.model;
    open = open.filter((other) => other !== suspect && !best?.fitting.includes(other));
  }
  const [best, ...others] = ranked(candidates);
  if (!best) return undefined;
  const { recipe } = best;
  const equals = others.filter((other) => compareFits(other, best) === 0 && isAsSimple(other.recipe, recipe));
  const alternatives = equals.map((other) => other.recipe.departures);
  return { recipe, alternatives, fitsWitnesses: best.witnesses > 0 && best.witnesses === question.witnesses.length };
}

function distance(one: Suspect, other: Suspect): number {
  return Math.abs(one.frame.index - other.frame.index);
}

function isMost({ fitting }: Candidate, { sample }: Question): boolean {
  return fitting.length > DECISIVE_SHARE * sample.length;
}

/** Says whether a candidate leaves nothing that more departures could explain from this probe. */
function settles(candidate: Candidate, probe: Suspect, question: Question): boolean {
  return (
    isMost(candidate, question) &&
    candidate.fitting.includes(probe) &&
    candidate.witnesses >= question.witnesses.length - 1
  );
}

/** Yields the recipes that give the probe's CRC, by their number of changes. */
function* searchFrom(
  suspect: Suspect,
  near: readonly Suspect[],
  model: CrcModel | undefined,
): Generator<{ recipes: Recipe[]; tries: number; endsLevel?: true }> {
  const frames = [suspect, ...near].map(({ frame }) => frame);
  const probe = new Probe(suspect, model ? [model] : CATALOGUE);
  const partner = near[0] && new Probe(near[0], []);
  const choices = listedDepartures(frames);
  const seen = seenDepartures(frames);
  for (let size = 0; size <= MAX_DEPARTURES; size++) {
    for (const departures of combinations(choices, seen, size))
      yield { recipes: probe.withAnyModel(departures), tries: model ? 1 : CATALOGUE_TRIES };
    for (const others of model ? [] : combinations(choices, seen, size - 1)) {
      const allows = (code: DepartureCode): boolean => !clashIn([...others, { code }]);
      const windows = WINDOWS.filter(([code]) => allows(code));
      const recipes = [
        ...windows.flatMap(([code, window]) => probe.withAnyLength(others, code, window)),
        ...(allows('buffer-fullness') ? probe.withAnyFullness(others) : []),
        ...(partner ? withAnyStart(probe, partner, others) : []),
      ];
      yield { recipes, tries: LENGTH_TRIES * (1 + windows.length) };
    }
    yield { recipes: [], tries: 0, endsLevel: true };
  }
}

/** Some start value fits any one CRC, so two must ask for the same. */
function withAnyStart(probe: Probe, partner: Probe, departures: readonly Departure[]): Recipe[] {
  const [own, others] = [probe.startValues(departures), partner.startValues(departures)];
  return ORDERINGS.flatMap((ordering, at) => {
    const init = own[at];
    return init !== undefined && init === others[at]
      ? { departures, model: { ...STANDARD_MODEL, name: null, init }, ordering }
      : [];
  });
}

/** Returns every departure, with each of its listed values, that can change a CRC of these frames. */
export function listedDepartures(frames: readonly FrameContent[]): Departure[] {
  const elements = frames.flatMap(({ blocks = [] }) => blocks.flatMap((block) => block.elements));
  const present = new Set([
    ...elements.map(({ name }) => name),
    frames.some(({ blockCount }) => blockCount > 1) && 'blocks',
  ]);
  return DEPARTURE_CODES.flatMap((code): Departure[] => {
    const { values, needs, isSeen } = DEPARTURES[code];
    if (isSeen || (needs && !present.has(needs))) return [];
    return values?.map((value) => ({ code, value })) ?? [{ code }];
  });
}

/** Returns the sets of departures of which the frames show that one holds. */
function seenDepartures(frames: readonly FrameContent[]): Departure[][] {
  const stored = frames.flatMap(({ crcChecks }) => crcChecks.map((check) => check.stored));
  const isEmpty = (mask: number): boolean =>
    [0, mask].some((fill) => stored.filter((value) => (value & mask) === fill).length > DECISIVE_SHARE * stored.length);
  const place: Departure[] = frames.some(hasCrcAtEnd) ? [{ code: 'crc-at-end' }] : [];
  if (!isEmpty(0xff00) && !isEmpty(0x00ff)) return [place];
  return (['low-byte-only', 'high-byte-only'] as const).map((code) => [...place, { code }]);
}

/** Yields each set of `size` departures that holds one of the seen sets, and no two that exclude each other. */
function* combinations(
  choices: readonly Departure[],
  seen: readonly Departure[][],
  size: number,
): Generator<Departure[]> {
  for (const chosen of seen) {
    if (chosen.length === size) yield chosen;
    if (chosen.length >= size) continue;
    for (const [at, choice] of choices.entries()) {
      const more = [...chosen, choice];
      if (!clashIn(more)) yield* combinations(choices.slice(at + 1), [more], size);
    }
  }
}

function weigh(
  given: Recipe,
  near: readonly Suspect[],
  { sample, witnesses }: Question,
  candidates: Map<string, Candidate>,
): void {
  const test = fitTestOf(given);
  const fits = ({ frame, neighbours }: Suspect): boolean => test(frame, neighbours);
  if (!near.some(fits)) return;
  const recipe = { ...given, departures: given.departures.toSorted((a, b) => placeOf(a) - placeOf(b)) };
  const key = spellRecipe(recipe);
  if (candidates.has(key)) return;
  candidates.set(key, {
    recipe,
    fitting: sample.filter(fits),
    witnesses: witnesses.filter(fits).length,
    charge: chargeOf(recipe),
  });
}

function placeOf({ code }: Departure): number {
  return DEPARTURE_CODES.indexOf(code);
}

/** The best fits most frames, then has the fewest changes, then needs no inversion, and then has the likelier departures. */
function ranked(candidates: ReadonlyMap<string, Candidate>): Candidate[] {
  const isInverted = ({ recipe }: Candidate): number => Number(recipe.ordering.includes('inverted'));
  const places = ({ recipe }: Candidate): number =>
    recipe.departures.reduce((sum, departure) => sum + placeOf(departure), 0);
  return [...candidates.values()].sort(
    (a, b) => compareFits(a, b) || a.charge - b.charge || isInverted(a) - isInverted(b) || places(a) - places(b),
  );
}

function compareFits(a: Candidate, b: Candidate): number {
  return b.fitting.length - a.fitting.length || b.witnesses - a.witnesses;
}

function isAsSimple(other: Recipe, best: Recipe): boolean {
  const isAlike =
    other.model.name === best.model.name && other.model.init === best.model.init && other.ordering === best.ordering;
  return (
    isAlike &&
    other.departures.length === best.departures.length &&
    chargeOf(other) <= chargeOf(best) + CHARGES.listedValue
  );
}
