import { type Loss, noLossWords, placeWords, REST_NOT_CHECKED, secondsWords } from '../diagnose/loss-words.js';
import type { RepairSummary } from '../rewrite/summary.js';

// These words say what the output of a repair lacks.

type Losses = Pick<RepairSummary, 'secondsLost' | 'uncountedLoss' | 'missing' | 'actions' | 'framesUnchecked'>;

export function lossOfRepair({ missing, secondsLost, uncountedLoss }: Losses): Loss {
  return { ...missing, seconds: secondsLost, ...(uncountedLoss && { lowerBound: true }) };
}

/** Returns what the output of a repair lacks, as in "0.58 s lost at 0:01.15". */
export function repairLossWords(summary: Losses): string {
  const { secondsLost, missing, actions, framesUnchecked } = summary;
  if (!secondsLost) return summary.uncountedLoss ? 'an unknown amount missing' : noLossWords(actions, framesUnchecked);
  const dropped = actions.filter(({ action }) => ['dropped', 'concealed', 'estimated', 'kept'].includes(action));
  const times = [...(missing?.locations ?? []), ...dropped.flatMap(({ locations }) => locations)].map(
    ({ time }) => time,
  );
  const [first, ...others] = times.sort((a, b) => a - b);
  const isOnePlace = others.every((time) => time === first);
  const place = first === undefined ? '' : `${isOnePlace ? '' : ','} ${placeWords(first, isOnePlace)}`;
  return `${secondsWords(lossOfRepair(summary))} lost${place}${framesUnchecked ? `, and ${REST_NOT_CHECKED}` : ''}`;
}
