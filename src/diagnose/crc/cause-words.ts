// This file puts each cause of a CRC mismatch into a sentence that says what is wrong and what to change.
import { parameterWords } from '../../crc/model.js';
import type { Ordering } from '../../crc/orderings.js';
import type { Problem } from '../../items/item.js';
import { count, list, sentence } from '../../text/words.js';
import type { CauseKeys, Odds, WriterCause } from './causes.js';
import { COVERAGES, type Coverage } from './coverage.js';
import type { Explanation } from './explanation.js';
import { STANDARD_MODEL } from './hypotheses.js';

/** A guess that chance would give more often than this is called possible, not probable. */
const PROBABLE_CHANCE = 0.01;
const LONGEST_ODDS = 1e6;

const STEPS: Readonly<Record<string, readonly [fault: string, cure: string]>> = {
  inverted: ['inverted', 'leave out the final XOR'],
  reversed: ['bit-reversed', 'write the most significant bit first'],
  swapped: ['byte-swapped', 'write the high byte first'],
};

function orderingWords(ordering: Ordering, part: 0 | 1): string {
  return list(
    ordering.split('+').map((step) => STEPS[step]?.[part] ?? step),
    'and',
  );
}

function coverageCure(coverage: Coverage): string {
  return coverage === 'standard-unaligned-pce'
    ? 'feed it the whole PCE, with the bits that align its comment field'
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
    case 'model': {
      const { model, coverage, ordering } = keys;
      const stored = ordering === 'normal' ? '' : `, stored ${orderingWords(ordering, 0)},`;
      const name = model.name ?? `a model in no catalogue (${parameterWords(model)})`;
      const cures = [
        ...(model.name === STANDARD_MODEL
          ? []
          : ['use CRC-16/CMS (poly 8005, init FFFF, no reflection, no final XOR)']),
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
    `This is a guess: random damage fits as well about once in ${times}. If it holds, ${cure}.`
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
  return `${fault} in ${frames}: ${cure}.${equals}`;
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
    return sentence(`${fault.replace(/,$/, '')}: ${cure}`);
  }
  if (explanation.cause === 'bit-error') return `Bit ${explanation.bit}, in ${explanation.field}, is flipped.`;
  if (explanation.cause === 'missing-crc-field') return 'Protection is flagged, but there are no CRC bytes.';
  return 'No fault of the writer and no single flipped bit is known to explain it.';
}
