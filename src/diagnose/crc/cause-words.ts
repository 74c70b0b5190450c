// This file puts each cause of a CRC mismatch into a sentence that says what is wrong and what to change.
import { parameterWords } from '../../crc/model.js';
import type { Ordering } from '../../crc/orderings.js';
import type { Problem } from '../../items/item.js';
import { count, list, sentence } from '../../text/words.js';
import type { CauseKeys, Odds, WriterCause } from './causes.js';
import { COVERAGES, type Coverage } from './coverage.js';
import type { Explanation } from './explanation.js';
import { DEPARTURES, type Departure } from './recipes/departures.js';
import { STANDARD_MODEL } from './recipes/recipe.js';

/** A guess that chance would give more often than this is called possible, not probable. */
const PROBABLE_CHANCE = 0.01;
const LONGEST_ODDS = 1e6;
const MAX_ALTERNATIVES = 2;

const STEPS: Readonly<Record<string, readonly [fault: string, cure: string]>> = {
  inverted: ['inverted', 'leave out the final XOR'],
  reversed: ['bit-reversed', 'write the most significant bit first'],
  swapped: ['byte-swapped', 'write the high byte first'],
};

const MODEL_CURE = 'use CRC-16/CMS (poly 8005, init FFFF, no reflection, no final XOR)';

function departureWords({ code, value }: Departure): string {
  return DEPARTURES[code].does.replace('#', String(value));
}

/** Gives the other readings of a recipe, and what would decide among them. It is empty for any other cause. */
function alternativeWords(keys: WriterCause): string {
  if (keys.cause !== 'recipe' || keys.alternatives.length === 0) return '';
  const isIn = (among: readonly Departure[], { code, value }: Departure): boolean =>
    among.some((other) => other.code === code && other.value === value);
  const others = keys.alternatives.slice(0, MAX_ALTERNATIVES).map(({ departures }) => departures);
  const differing = others.flatMap((other) =>
    [...other, ...keys.departures].filter((one) => !isIn(other, one) || !isIn(keys.departures, one)),
  );
  const toldBy =
    differing.map(({ code }) => DEPARTURES[code].toldBy).find(Boolean) ??
    'a stream with other channels and longer frames';
  const readings = others.map((departures) => `that it ${list(departures.map(departureWords), 'and')}`);
  return ` These frames could also mean ${list(readings, 'or')}; ${toldBy} would tell.`;
}

function orderingWords(ordering: Ordering, part: 0 | 1): string {
  return list(
    ordering.split('+').map((step) => STEPS[step]?.[part] ?? step),
    'and',
  );
}

function coverageCure(coverage: Coverage): string {
  return coverage === 'standard-unaligned-pce'
    ? DEPARTURES['pce-alignment-omitted'].cure
    : "feed it the header, the 192 bits after each element's id, and 128 of a pair's second channel";
}

/** Returns the fault and its cure in words. The caller adds the frames in which the fault lies. */
function writerWords(keys: WriterCause): [fault: string, cure: string] {
  switch (keys.cause) {
    case 'constant':
      return [
        `The CRC field holds the placeholder ${keys.value}`,
        'compute the CRC, or set protection_absent and leave the field out',
      ];
    case 'ordering': {
      const fault =
        keys.ordering === 'swapped'
          ? 'The two CRC bytes are swapped'
          : `The right CRC is stored ${orderingWords(keys.ordering, 0)}`;
      return [fault, orderingWords(keys.ordering, 1)];
    }
    case 'shifted':
      return [`The CRC is that of the ${keys.from} frame`, 'store each CRC in the frame that it was computed from'];
    case 'edited-header':
      return [
        `After the CRC was computed, the header's ${keys.field} was changed${keys.was === null ? '' : ` (it was ${keys.was})`}`,
        'compute the CRC again after editing a header',
      ];
    case 'recipe': {
      const { departures, model, ordering } = keys;
      const isOtherModel = model.name !== STANDARD_MODEL.name;
      const deeds = [
        ...departures.map(departureWords),
        ...(isOtherModel ? [model.name ? `computes ${model.name}` : `starts the register at ${model.init}`] : []),
        ...(ordering === 'normal' ? [] : [`stores the CRC ${orderingWords(ordering, 0)}`]),
      ];
      const cures = [
        ...new Set(departures.map(({ code }) => DEPARTURES[code].cure)),
        ...(isOtherModel ? [MODEL_CURE] : []),
        ...(ordering === 'normal' ? [] : [orderingWords(ordering, 1)]),
      ];
      return [`The muxer ${list(deeds, 'and')}${deeds.length > 1 ? ',' : ''}`, list(cures, 'and')];
    }
    case 'model': {
      const { model, coverage, ordering } = keys;
      const stored = ordering === 'normal' ? '' : `, stored ${orderingWords(ordering, 0)},`;
      const name = model.name ?? `a model in no catalogue (${parameterWords(model)})`;
      const cures = [
        ...(model.name === STANDARD_MODEL.name ? [] : [MODEL_CURE]),
        ...(coverage === 'standard' ? [] : [coverageCure(coverage)]),
        ...(ordering === 'normal' ? [] : [orderingWords(ordering, 1)]),
      ];
      return [`The CRC is ${name} over ${COVERAGES[coverage]}${stored}`, list(cures, 'and')];
    }
  }
}

/** Leads with a cause that rests on too few frames, and goes on with its odds and its cure. */
function guessWords(keys: WriterCause, { chance, framesNeeded }: Odds): string {
  const [fault, cure] = writerWords(keys);
  const cause = fault
    .replace(/^The CRC is (?=CRC-)/, '')
    .replace(/^(The|After)/, (word) => word.toLowerCase())
    .replace(/,$/, '');
  const times = 1 / chance < LONGEST_ODDS ? Number((1 / chance).toPrecision(2)) : 'a million or more';
  return (
    `${chance > PROBABLE_CHANCE ? 'Possibly' : 'Probably'} ${cause}; ${count(framesNeeded, 'more frame')} with other audio would settle it. ` +
    `This is a guess: random damage fits as well about once in ${times}. If it holds, ${cure}.${alternativeWords(keys)}`
  );
}

/** `searched` says that flipped bits were looked for. */
export function causeMessage(keys: CauseKeys & { frameCount: number }, total: number, searched: boolean): string {
  const { frameCount } = keys;
  const frames =
    frameCount < total ? `${frameCount} of ${total} frames` : total > 1 ? `all ${total} frames` : 'the only frame';
  if (keys.cause === 'missing-crc-field') {
    return `Protection is flagged but there are no CRC bytes in ${frames}: set protection_absent to 1, or write the CRC.`;
  }
  if (keys.cause === 'bit-error') {
    return `One bit is flipped in ${frameCount > 1 ? 'each of ' : ''}${frames}: the stream was damaged after it was written, and repair can flip ${frameCount > 1 ? 'them' : 'it'} back.`;
  }
  if (keys.cause === 'unexplained') {
    if (keys.likely) return guessWords(keys.likely, keys.likely.odds);
    const likely =
      searched && !keys.unsearched ? ': most likely several bits are damaged, or one that the CRC does not cover' : '';
    const budget = keys.unsearched
      ? ` The search for a flipped bit ran out of budget, and passed over ${count(keys.unsearched, 'frame')}.`
      : '';
    return `Nothing explains the CRC in ${frames}${likely}.${budget}`;
  }
  if (keys.odds) return guessWords(keys, keys.odds);
  const [fault, cure] = writerWords(keys);
  const equals =
    keys.cause === 'model' && keys.solutionCount > 1
      ? ` ${keys.solutionCount} pairs of init and xorout are equivalent on these frames; this is the plainest.`
      : '';
  return `${fault} in ${frames}: ${cure}.${equals}${alternativeWords(keys)}`;
}

/** Says where and why parsing stops, and that the damage itself need not lie there. */
export function stopWords({ bit, message }: Problem, explanation: Explanation | undefined): string {
  return explanation?.cause === 'bit-error'
    ? sentence(`because of that flip, decoding stops at bit ${bit}: ${message}`)
    : `${sentence(`decoding stops at bit ${bit}: ${message}`)} The damage may lie before that bit.`;
}

/** Says in a sentence why one frame's CRC does not verify. */
export function explanationWords(explanation: Explanation): string {
  if (explanation.cause === 'unexplained' && explanation.likely)
    return guessWords(explanation.likely, explanation.likely.odds);
  if ('writer' in explanation) {
    if (explanation.odds) return guessWords(explanation.writer.keys, explanation.odds);
    const [fault, cure] = writerWords(explanation.writer.keys);
    return sentence(`${fault.replace(/,$/, '')}: ${cure}`) + alternativeWords(explanation.writer.keys);
  }
  if (explanation.cause === 'bit-error') return `Bit ${explanation.bit}, in ${explanation.field}, is flipped.`;
  if (explanation.cause === 'missing-crc-field') return 'Protection is flagged, but there are no CRC bytes.';
  return 'No fault of the writer and no single flipped bit is known to explain it.';
}
