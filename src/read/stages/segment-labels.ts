import type { EventItem, Item } from '../../items/item.js';
import { addEvidence } from '../../items/loss.js';
import { type MediaSegment, type Playlist, segmentAt, segmentPlaceOf, segmentsAcross } from '../../items/playlist.js';

// This file names the media segment of each item, and gives a playlist's word for what its lost segments held.

/** A segment counts as lost if more than this share of it is junk. */
const MIN_JUNK_SHARE = 0.9;

/** A last segment is cut if it holds this many seconds less than the playlist claims, which no rounding explains. */
const MIN_SHORTFALL_SECONDS = 0.25;

export function labelItem(item: Item, playlist: Playlist): void {
  item.mediaSegment ??= segmentPlaceOf(playlist, item.offset);
  if (item.kind === 'frame' || (item.code !== 'junk' && item.code !== 'leading-junk')) return;
  const isJunk = ({ offset, length }: MediaSegment): boolean => {
    const overlap = Math.min(offset + length, item.offset + item.length) - Math.max(offset, item.offset);
    return overlap > MIN_JUNK_SHARE * length;
  };
  const lost = segmentsAcross(playlist, item.offset, item.length).filter(isJunk);
  if (lost.length)
    addEvidence(item, { basis: 'playlist', seconds: lost.reduce((sum, { seconds }) => sum + seconds, 0) });
}

/** This measures the latest segment, since no later timestamp can show that the last one ends early. */
export class LastSegment {
  /** The latest item lies in this segment, whose frames and counted losses last for `seconds` so far. */
  #latest: { segment: MediaSegment | undefined; seconds: number; item: Item } | undefined;

  add(item: Item, playlist: Playlist): void {
    const segment = segmentAt(playlist, item.offset);
    const before = this.#latest && this.#latest.segment === segment ? this.#latest.seconds : 0;
    const seconds = before + (item.kind === 'frame' ? item.duration : 0) + (item.missing?.seconds ?? 0);
    this.#latest = { segment, seconds, item };
  }

  /** Returns the event for what the playlist's last segment lacks, if it lacks anything. */
  shortfall({ segments }: Playlist): EventItem | undefined {
    const [latest, last] = [this.#latest, segments.at(-1)];
    // A whole number of seconds may be rounded up, or be the target duration written for every segment.
    if (!last?.stated || latest?.segment !== last || Number.isInteger(last.seconds)) return undefined;
    const [{ item }, seconds] = [latest, last.seconds - latest.seconds];
    if (seconds < MIN_SHORTFALL_SECONDS) return undefined;
    return {
      kind: 'event',
      code: 'missing-segment',
      index: item.kind === 'frame' ? item.index + 1 : item.index,
      time: item.kind === 'frame' ? item.time + item.duration : item.time,
      offset: last.offset + last.length,
      length: 0,
      mediaSegment: { uri: last.uri, offset: last.start + last.length },
      detail: `it ends before the ${last.seconds.toFixed(2)} s that the playlist gives it`,
      evidence: [{ basis: 'playlist', seconds }],
    };
  }
}

/** The tags of packed audio time its segments, and would mislead a player of the joined stream. */
export function isSegmentTag(item: Item): boolean {
  return item.kind === 'tag' && item.mediaSegment !== undefined;
}
