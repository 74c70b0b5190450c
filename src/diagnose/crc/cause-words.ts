// This file puts each cause of a CRC mismatch into a sentence that says what is wrong and what to change.
import { parameterWords } from '../../crc/model.js';
import type { Ordering } from '../../crc/orderings.js';
import { count, list, sentence } from '../../text/words.js';
import type { CauseKeys, WriterCause } from './causes.js';
import { COVERAGES } from './coverage.js';
import type { Explanation } from './explanation.js';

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
        ...(model.name === 'CRC-16/CMS' ? [] : ['use CRC-16/CMS (poly 8005, init FFFF, no reflection, no final XOR)']),
        ...(coverage === 'standard'
          ? []
          : ["feed it the header, the 192 bits after each element's id, and 128 of a pair's second channel"]),
        ...(ordering === 'normal' ? [] : [orderingWords(ordering, 1)]),
      ];
      return [`The CRC is ${name} over ${COVERAGES[coverage]}${stored}`, list(cures, 'and')];
    }
  }
}

/** `searched` says that flipped bits were looked for. `weakGuess` fits, but in too few frames to be claimed. */
export function causeMessage(
  keys: CauseKeys & { frameCount: number },
  total: number,
  searched: boolean,
  weakGuess?: WriterCause,
): string {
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
    const likely =
      searched && !keys.unsearched ? ': most likely several bits are damaged, or one that the CRC does not cover' : '';
    const budget = keys.unsearched
      ? ` The search for a flipped bit ran out of budget, and passed over ${count(keys.unsearched, 'frame')}.`
      : '';
    const guess = weakGuess
      ? ` This is only a guess, from too few frames: ${writerWords(weakGuess)[0].replace(/^The/, 'the').replace(/,$/, '')}.`
      : '';
    return `Nothing explains the CRC in ${frames}${likely}.${budget}${guess}`;
  }
  const [fault, cure] = writerWords(keys);
  const equals =
    keys.cause === 'model' && keys.solutionCount > 1
      ? ` ${keys.solutionCount} pairs of init and xorout are equivalent on these frames; this is the plainest.`
      : '';
  return `${fault} in ${frames}: ${cure}.${equals}${keys.guess ? ' Too few different frames agree to be sure, so this is a guess.' : ''}`;
}

/** Says in a sentence why one frame's CRC does not verify. */
export function explanationWords(explanation: Explanation): string {
  if ('writer' in explanation) {
    const [fault, cure] = writerWords(explanation.writer.keys);
    return sentence(`${fault.replace(/,$/, '')}: ${cure}`);
  }
  if (explanation.cause === 'bit-error') return `Bit ${explanation.bit}, in ${explanation.field}, is flipped.`;
  if (explanation.cause === 'missing-crc-field') return 'Protection is flagged, but there are no CRC bytes.';
  return 'No fault of the writer and no single flipped bit is known to explain it.';
}
