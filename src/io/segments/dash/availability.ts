// A dynamic MPD also describes segments that are yet to be made, or are gone. This file says which are there now.

import type { XmlElement } from '@rgrove/parse-xml';
import type { ManifestText } from '../listing.js';
import { dateOf, isDynamic, secondsOf } from './elements.js';
import type { SegmentRun } from './timeline.js';

/** These are the indexes of a run's segments from `from` up to, and without, `to`. */
export interface Span {
  from: number;
  to: number;
}

/** A segment that only the clock calls for is asked for this much later, and one that is listed this much sooner. */
const MARGIN_SECONDS = 1;
/** A server gives its time in whole seconds, so our own clock is the better one unless it is further off than this. */
const MAX_SKEW_MS = 2000;

/** Returns the function that tells which segments of a run are available. A saved MPD is read as of its publishing. */
export function availabilityIn(mpd: XmlElement, { location, sentAt }: ManifestText): (run: SegmentRun) => Span {
  const [begun, isSaved] = [dateOf(mpd, 'availabilityStartTime'), typeof location === 'string'];
  if (!isDynamic(mpd) || begun === undefined) return ({ count }) => ({ from: 0, to: count });
  const serverTime = sentAt !== undefined && Math.abs(sentAt - Date.now()) > MAX_SKEW_MS ? sentAt : undefined;
  const now = (((isSaved ? dateOf(mpd, 'publishTime') : serverTime) ?? Date.now()) - begun) / 1000;
  const depth = secondsOf(mpd, 'timeShiftBufferDepth') ?? Number.POSITIVE_INFINITY;
  return ({ start, seconds, count, isCounted }) => {
    const endedBy = (time: number): number => Math.max(0, Math.min(count, Math.floor((time - start) / seconds)));
    if (isCounted) return { from: 0, to: isSaved ? count : endedBy(now + MARGIN_SECONDS) };
    const edge = isSaved ? now : now - MARGIN_SECONDS;
    return { from: endedBy(edge - depth), to: endedBy(edge) };
  };
}
