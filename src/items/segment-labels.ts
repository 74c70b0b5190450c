// This stage names the media segment of each item, and counts a missing segment that no clock has counted.

import type { EventItem, Item } from './item.js';
import type { Missing } from './missing.js';
import { type Playlist, segmentPlaceOf } from './playlist.js';

/** At most this many items wait for the first frame. */
const MAX_WAITING = 65_536;
/** A frame is taken to be this long if there is none to go by. */
const USUAL_FRAME_SECONDS = 1024 / 48_000;

export class SegmentLabels {
  readonly #emit: (item: Item) => void;
  readonly #playlist: Playlist;
  #frameSeconds: number | undefined;
  /** Segments that are missing at the start wait for a frame, which turns their seconds into frames. */
  readonly #waiting: Item[] = [];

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
      if (next.kind === 'event') next.missing ??= claimedLoss(next, this.#frameSeconds ?? USUAL_FRAME_SECONDS);
      this.#emit(next);
    }
  }
}

function claimedLoss({ lostSeconds }: EventItem, frameSeconds: number): Missing | undefined {
  if (lostSeconds === undefined) return undefined;
  const frames = Math.max(1, Math.round(lostSeconds / frameSeconds));
  return { frames, seconds: frames * frameSeconds, estimated: true };
}

/** The tags of packed audio time its segments, and would mislead a player of the joined stream. */
export function isSegmentTag(item: Item): boolean {
  return item.kind === 'tag' && item.mediaSegment !== undefined;
}
