// This stage names the media segment of each item, and counts a missing segment that no clock has counted.

import type { Frame, Item } from '../../items/item.js';
import { type MediaSegment, type Playlist, segmentAt, segmentPlaceOf, segmentsAcross } from '../../items/playlist.js';

/** At most this many items wait for the first frame. */
const MAX_WAITING = 65_536;
/** A frame is taken to be this long if there is none to go by. */
const USUAL_FRAME_SECONDS = 1024 / 48_000;
/** A segment counts as lost if more than this share of it is junk. */
const MIN_JUNK_SHARE = 0.9;
/** A last segment is cut if it holds this many seconds less than the playlist claims, which no rounding explains. */
const MIN_SHORTFALL_SECONDS = 0.25;

export class SegmentLabels {
  readonly #emit: (item: Item) => void;
  readonly #playlist: Playlist;
  #frameSeconds: number | undefined;
  /** The last loss that an earlier stage has counted lies before the frame of this number. */
  #countedAt: number | undefined;
  /** Segments that are missing at the start wait for a frame, which turns their seconds into frames. */
  readonly #waiting: Item[] = [];
  /** The latest item lies in this segment, whose frames and counted losses last for `seconds` so far. */
  #latest: { segment: MediaSegment | undefined; seconds: number; item: Item } | undefined;

  constructor(emit: (item: Item) => void, playlist: Playlist) {
    this.#emit = emit;
    this.#playlist = playlist;
  }

  add(item: Item): void {
    item.mediaSegment ??= segmentPlaceOf(this.#playlist, item.offset);
    if (item.kind === 'frame') this.#frameSeconds = item.duration || (this.#frameSeconds ?? USUAL_FRAME_SECONDS);
    this.#waiting.push(item);
    if (this.#frameSeconds === undefined && this.#waiting.length < MAX_WAITING) return;
    for (const next of this.#waiting.splice(0)) {
      if (next.kind !== 'frame') this.#count(next);
      this.#measure(next);
      this.#emit(next);
    }
  }

  /**
   * Reports a last segment that ends early, which no later timestamp can show. Call it only for a playlist that was read to
   * its end and has no video, since video may go on after the audio.
   */
  finish(): void {
    const [latest, frameSeconds, last] = [this.#latest, this.#frameSeconds, this.#playlist.segments.at(-1)];
    // A whole number of seconds may be rounded up, or be the target duration written for every segment.
    if (!last || latest?.segment !== last || !frameSeconds || Number.isInteger(last.seconds)) return;
    const shortfall = last.seconds - latest.seconds;
    if (shortfall < MIN_SHORTFALL_SECONDS) return;
    const frames = Math.round(shortfall / frameSeconds);
    const { item } = latest;
    this.#emit({
      kind: 'event',
      code: 'missing-segment',
      index: item.kind === 'frame' ? item.index + 1 : item.index,
      time: item.kind === 'frame' ? item.time + item.duration : item.time,
      offset: last.offset + last.length,
      length: 0,
      mediaSegment: { uri: last.uri, offset: last.start + last.length },
      detail: `it ends before the ${last.seconds.toFixed(2)} s that the playlist gives it`,
      missing: { frames, seconds: frames * frameSeconds, estimated: true },
    });
  }

  #measure(item: Item): void {
    const segment = segmentAt(this.#playlist, item.offset);
    const before = this.#latest && this.#latest.segment === segment ? this.#latest.seconds : 0;
    const seconds = before + (item.kind === 'frame' ? item.duration : 0) + (item.missing?.seconds ?? 0);
    this.#latest = { segment, seconds, item };
  }

  #count(item: Exclude<Item, Frame>): void {
    if (item.missing?.frames) this.#countedAt = item.index;
    const isCounted = item.kind === 'event' && item.lostSeconds ? item.missing : this.#countedAt === item.index;
    const seconds = isCounted ? 0 : claimedSeconds(item, this.#playlist);
    if (!seconds) return;
    const frameSeconds = this.#frameSeconds ?? USUAL_FRAME_SECONDS;
    const frames = Math.max(1, Math.round(seconds / frameSeconds));
    item.missing = { frames, seconds: frames * frameSeconds, estimated: true };
  }
}

/** Returns what the playlist claims for a missing segment, or for the segments that are nothing but this junk. */
function claimedSeconds(item: Exclude<Item, Frame>, playlist: Playlist): number {
  if (item.kind === 'event' && item.lostSeconds) return item.lostSeconds;
  if (item.code !== 'junk' && item.code !== 'leading-junk') return 0;
  const isJunk = ({ offset, length }: MediaSegment): boolean => {
    const overlap = Math.min(offset + length, item.offset + item.length) - Math.max(offset, item.offset);
    return overlap > MIN_JUNK_SHARE * length;
  };
  const lost = segmentsAcross(playlist, item.offset, item.length).filter(isJunk);
  return lost.reduce((sum, { seconds }) => sum + seconds, 0);
}

/** The tags of packed audio time its segments, and would mislead a player of the joined stream. */
export function isSegmentTag(item: Item): boolean {
  return item.kind === 'tag' && item.mediaSegment !== undefined;
}
