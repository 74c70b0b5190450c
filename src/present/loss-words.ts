// These words say how much audio is lost, where, and how sure that is.

import { hasUncountedLoss, type Report } from '../diagnose/report.js';
import type { Missing } from '../items/missing.js';
import type { RepairSummary } from '../rewrite/summary.js';
import { clock } from '../text/numbers.js';

/** This is the verdict on a stream with frames whose payload is not read, unless a fault was found around them. */
export const NOT_CHECKED = 'not checked';
export const REST_NOT_CHECKED = `the rest ${NOT_CHECKED}`;

export type Loss = Pick<Missing, 'seconds'> & Partial<Pick<Missing, 'estimated' | 'lowerBound'>>;

/** Returns an amount such as "0.58 s", "about 0.58 s" or "at least 0.58 s". */
export function secondsWords({ seconds, estimated, lowerBound }: Loss): string {
  const hedge = lowerBound ? 'at least ' : estimated ? 'about ' : '';
  return `${hedge}${seconds.toFixed(seconds < 0.1 ? 3 : 2)} s`;
}

function placeWords(time: number, isOnePlace: boolean): string {
  return `${isOnePlace ? 'at' : 'first at'} ${clock(time, 2)}`;
}

/** Returns what a stream has lost, as in "0.58 s missing at 0:01.15". The list is empty if no loss is known. */
export function lossPhrases({ missing, unusable, findings }: Report): string[] {
  const phrases: string[] = [];
  if (missing) {
    const places = missing.count > 1 ? ` in ${missing.count} places,` : '';
    phrases.push(`${secondsWords(missing)} missing${places} ${placeWords(missing.locations[0]?.time ?? 0, !places)}`);
  } else if (hasUncountedLoss({ findings })) phrases.push('an unknown amount missing');
  if (unusable) {
    const frames = unusable.frames > 1 ? ` in ${unusable.frames} frames,` : '';
    phrases.push(`${secondsWords(unusable)} unusable${frames} ${placeWords(unusable.time, !frames)}`);
  }
  return phrases;
}

/** Carving has no index to count against, and junk that seems inserted may have replaced audio. */
const DOUBTFUL_CODES = ['no-index', 'packet-headers', 'leading-junk', 'junk'];

/** Says whether these findings, or a repair's actions, leave room for a loss that nothing shows. */
export function mayHideLoss(found: readonly { code: string }[]): boolean {
  return found.some(({ code }) => DOUBTFUL_CODES.includes(code));
}

/** Returns the words for a stream in which no loss was found, given its findings or a repair's actions. */
export function noLossWords(found: readonly { code: string }[], framesUnchecked = 0): string {
  if (framesUnchecked) return `the audio ${NOT_CHECKED}`;
  return mayHideLoss(found) ? 'no loss found' : 'no audio lost';
}

export function unreadWords(framesUnchecked: number, frameCount: number): string {
  return framesUnchecked < frameCount
    ? `since the audio is not read in ${framesUnchecked} of its ${frameCount} frames`
    : 'since its audio is not read';
}

export function lossOfReport({ missing, unusable }: Report): Loss {
  return { ...missing, seconds: (missing?.seconds ?? 0) + (unusable?.seconds ?? 0) };
}

export function lossOfRepair({ missing, secondsLost, uncountedLoss }: RepairSummary): Loss {
  return { ...missing, seconds: secondsLost, ...(uncountedLoss && { lowerBound: true }) };
}

/** Returns what the output of a repair lacks, as in "0.58 s lost at 0:01.15". */
export function repairLossWords(summary: RepairSummary): string {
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
