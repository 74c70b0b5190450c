// A live playlist is a window that moves on. This file says which of its segments are new.

import { count } from '../../text/words.js';
import { type ListedSegment, MAX_SEGMENT_SECONDS, type MediaPlaylist } from './manifest.js';

/** A playlist may reach back for hours. A capture starts this far behind its end, or three segments if that is more. */
const BACKLOG_SECONDS = 60;
const MIN_BACKLOG_SEGMENTS = 3;

export class LiveWindow {
  /** These are the first sequence number of the last window, and the number after its end. */
  #seen: { first: number; next: number } | undefined;

  /** Returns the segments that have not been listed before, after one that stands for any that were passed over. */
  advance(playlist: MediaPlaylist): ListedSegment[] {
    const { segments, sequence, targetSeconds } = playlist;
    const [seen, next] = [this.#seen, sequence + segments.length];
    const [first, ...rest] = segments;
    // A cache may hand out an older window, which overlaps the last one.
    if (!first || (seen && next <= seen.next && next > seen.first)) return [];
    this.#seen = { first: sequence, next };
    if (!seen) return playlist.isEvent ? segments : segments.slice(backlogStart(segments));
    const hasRestarted = next <= seen.first;
    if (hasRestarted) return [{ ...first, isDiscontinuous: true }, ...rest];
    const skipped = sequence - seen.next;
    if (skipped <= 0) return segments.slice(-skipped);
    const passedOver = {
      uri: skipped === 1 ? `number ${seen.next}` : `numbers ${seen.next} to ${sequence - 1}`,
      range: undefined,
      init: undefined,
      isDiscontinuous: false,
      seconds: Math.min(skipped * Math.min(first.seconds, targetSeconds), MAX_SEGMENT_SECONDS),
      absence: `the playlist moved on by ${count(skipped, 'segment')} that it was never seen to list`,
    };
    return [passedOver, ...segments];
  }
}

function backlogStart(segments: readonly ListedSegment[]): number {
  let behind = 0;
  const tooOld = segments.findLastIndex(({ seconds }) => {
    behind += seconds;
    return behind > BACKLOG_SECONDS;
  });
  return Math.max(0, Math.min(tooOld + 1, segments.length - MIN_BACKLOG_SEGMENTS));
}
