import { count, list } from '../text/words.js';
import type { StreamDiff } from './difference.js';
import type { Fingerprint } from './fingerprint.js';

/** Says in one sentence how two streams differ. `fields` names the header fields that do. */
export function summaryOf(
  a: Fingerprint,
  b: Fingerprint,
  counts: StreamDiff['counts'],
  fields: readonly string[],
): string {
  const { same, changed, onlyA, onlyB } = counts;
  const asides = [
    ...(fields.length ? [`the headers differ in ${list(fields, 'and')}`] : []),
    ...(a.audio === b.audio ? [] : [`A plays as ${a.audio} and B as ${b.audio}`]),
  ].join('; ');
  if (changed + onlyA + onlyB === 0) {
    const blocks = same === 1 ? 'the same block' : `the same ${same} blocks`;
    return `Both hold ${blocks} of audio${asides && `, but ${asides}`}.`;
  }
  const are = (amount: number, state: string): string[] =>
    amount ? [`${amount} ${amount === 1 ? 'is' : 'are'} ${state}`] : [];
  const parts = same
    ? [
        `${count(same, 'block')} ${same === 1 ? 'is' : 'are'} the same`,
        ...are(changed, 'changed'),
        ...are(onlyA, 'only in A'),
        ...are(onlyB, 'only in B'),
      ]
    : [`none of A's ${count(changed + onlyA, 'block')} is among B's ${changed + onlyB}`];
  return `The audio differs: ${list(parts, 'and')}${asides && `; ${asides}`}.`;
}
