// These words say how much audio is lost, where, and how sure that is.

import type { Missing } from '../items/loss.js';
import { clock } from '../text/numbers.js';
import { hasUncountedLoss, type Report } from './report.js';

/** This is the verdict on a stream with frames whose payload is not read, unless a fault was found around them. */
export const NOT_CHECKED = 'not checked';
export const REST_NOT_CHECKED = `the rest ${NOT_CHECKED}`;

export type Loss = Pick<Missing, 'seconds'> & Partial<Pick<Missing, 'estimated' | 'lowerBound'>>;

/** Returns an amount such as "0.58 s", "about 0.58 s" or "at least 0.58 s". */
export function secondsWords({ seconds, estimated, lowerBound }: Loss): string {
  const hedge = lowerBound ? 'at least ' : estimated ? 'about ' : '';
  return `${hedge}${seconds.toFixed(seconds < 0.1 ? 3 : 2)} s`;
}

export function placeWords(time: number, isOnePlace: boolean): string {
  return `${isOnePlace ? 'at' : 'first at'} ${clock(time, 2)}`;
}

/** Returns what a stream has lost, as in "0.58 s missing at 0:01.15". The list is empty if no loss is known. */
export function lossPhrases({
  missing,
  unusable,
  findings,
}: Pick<Report, 'missing' | 'unusable' | 'findings'>): string[] {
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
const DOUBTFUL_CODES = ['no-index', 'damaged-box', 'cluster-crc-mismatch', 'packet-headers', 'leading-junk', 'junk'];

/** Says whether these findings, or a repair's actions, leave room for a loss that nothing shows. */
export function mayHideLoss(found: readonly { code: string }[]): boolean {
  return found.some(({ code }) => DOUBTFUL_CODES.includes(code));
}

/** Returns the words for a stream in which no loss was found, given its findings or a repair's actions. */
export function noLossWords(found: readonly { code: string }[], framesUnchecked = 0): string {
  if (framesUnchecked) return `the audio ${NOT_CHECKED}`;
  return mayHideLoss(found) ? 'no loss found' : 'no audio lost';
}

export function lossOfReport({ missing, unusable }: Report): Loss {
  return { ...missing, seconds: (missing?.seconds ?? 0) + (unusable?.seconds ?? 0) };
}
