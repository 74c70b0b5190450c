// A live playlist is a window that moves on. This file says which of its segments are new. Their numbers tell that, until
// an encoder restarts or a cache hands out an old window. Names may change or come again, so then only the bytes tell.

import { createHash } from 'node:crypto';
import { count } from '../../text/words.js';
import type { ListedSegment, Location, SegmentListing } from './listing.js';

/** A playlist may reach back for hours. A capture starts this far behind its end, or three segments if that is more. */
const BACKLOG_SECONDS = 60;
const MIN_BACKLOG_SEGMENTS = 3;
const REMEMBERED_SEGMENTS = 1024;

/** The joiner does this for a window. Both methods give undefined for a segment that cannot be had. */
export interface SegmentTaker {
  add(segment: ListedSegment, base: Location): AsyncGenerator<Uint8Array, Uint8Array | undefined>;
  peek(segment: ListedSegment, base: Location): Promise<Uint8Array | undefined>;
}

/** This is what is remembered of a segment that was taken. One that was missing has no hash. */
interface Taken {
  number: number;
  name: string;
  hash: string | undefined;
}

/** The segments from the index `from` on are new. Before them lie `skipped` others, or a break in the numbering. */
interface News {
  from: number;
  skipped?: number;
  isRestart?: boolean;
}

/** This is the last window that had news. `next` is the number after its end, and `at` its time in milliseconds. */
interface Seen {
  first: number;
  next: number;
  at: number;
}

export class LiveWindow {
  readonly #taker: SegmentTaker;
  /** The latest comes last. */
  readonly #taken: Taken[] = [];
  #seen: Seen | undefined;

  constructor(taker: SegmentTaker) {
    this.#taker = taker;
  }

  /** Takes the new segments of a listing that was asked for at `now`, and returns the last of them. */
  async *advance(listing: SegmentListing, now: number): AsyncGenerator<Uint8Array, ListedSegment | undefined> {
    const { segments, sequence, location, isEvent } = listing;
    const { from, skipped, isRestart } = this.#seen
      ? await this.#newsIn(listing, this.#seen, (now - this.#seen.at) / 1000)
      : { from: isEvent ? 0 : backlogStart(segments, 0) };
    if (from >= segments.length) return undefined;
    this.#seen = { first: sequence, next: sequence + segments.length, at: now };
    if (skipped) yield* this.#taker.add(passedOver(listing, skipped), location);
    for (const [at, segment] of segments.slice(from).entries()) {
      const isDiscontinuous = segment.isDiscontinuous || (at === 0 && isRestart === true);
      const bytes = yield* this.#taker.add({ ...segment, isDiscontinuous }, location);
      const taken = { number: sequence + from + at, name: nameOf(segment), hash: bytes && hashOf(bytes) };
      if (this.#taken.push(taken) > REMEMBERED_SEGMENTS) this.#taken.shift();
    }
    return segments.at(-1);
  }

  async #newsIn(listing: SegmentListing, { first, next }: Seen, secondsPassed: number): Promise<News> {
    const { segments, sequence } = listing;
    const byNumber = new Map(this.#taken.map((taken) => [taken.number, taken]));
    const isAmiss = (segment: ListedSegment, at: number): boolean => {
      const taken = byNumber.get(sequence + at);
      return taken !== undefined && (taken.number >= next || taken.name !== nameOf(segment));
    };
    const skipped = sequence - next;
    if (sequence >= first && skipped <= 0 && -skipped <= segments.length && !segments.some(isAmiss))
      return { from: -skipped };

    const oldest = backlogStart(segments, secondsPassed);
    for (let at = segments.length - 1; at >= oldest; at--) {
      const [segment, taken] = [segments[at] as ListedSegment, byNumber.get(sequence + at)];
      if (await this.#isOld(segment, listing.location, taken, sequence + at < next))
        return { from: at + 1, isRestart: sequence + at + 1 !== next };
    }
    // No more can have been passed over than the time since, and a window by which the last one may have lagged.
    const windowSeconds = segments.reduce((sum, { seconds }) => sum + seconds, 0);
    const goesOn = skipped >= 0 && skipped * usualSeconds(listing) <= secondsPassed + windowSeconds;
    return goesOn ? { from: 0, skipped } : { from: oldest, isRestart: true };
  }

  /** `taken` had the same number before. `isBehind` says that the capture is past that number. */
  async #isOld(segment: ListedSegment, base: Location, taken: Taken | undefined, isBehind: boolean): Promise<boolean> {
    const isRenamed = taken !== undefined && taken.name !== nameOf(segment);
    // What has been counted as missing stays so, since its place has passed.
    if (isBehind && taken && !isRenamed && !taken.hash) return true;
    const bytes = await this.#taker.peek(segment, base);
    // The segments of an old window may have been deleted.
    if (!bytes) return isBehind && !isRenamed;
    const hash = hashOf(bytes);
    return this.#taken.some((other) => other.hash === hash);
  }
}

/** The query is left out, since many servers give it a new token at each loading. */
function nameOf({ uri, range, seconds }: ListedSegment): string {
  return JSON.stringify([uri.split('?')[0], range, seconds]);
}

function hashOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('base64');
}

function usualSeconds({ segments: [first], targetSeconds }: SegmentListing): number {
  return Math.min(first?.seconds ?? targetSeconds, targetSeconds);
}

/** Returns a segment that stands for those which came and went before this listing. */
function passedOver(listing: SegmentListing, skipped: number): ListedSegment {
  const last = listing.sequence - 1;
  return {
    uri: skipped === 1 ? `number ${last}` : `numbers ${listing.sequence - skipped} to ${last}`,
    range: undefined,
    init: undefined,
    isDiscontinuous: false,
    seconds: skipped * usualSeconds(listing),
    absence: `the playlist moved on by ${count(skipped, 'segment')} that it was never seen to list`,
  };
}

/** Returns the index of the oldest segment that is worth taking, if the playlist was last seen this long ago. */
function backlogStart(segments: readonly ListedSegment[], secondsPassed: number): number {
  let behind = 0;
  const tooOld = segments.findLastIndex(({ seconds }) => {
    behind += seconds;
    return behind > BACKLOG_SECONDS + secondsPassed;
  });
  return Math.max(0, Math.min(tooOld + 1, segments.length - MIN_BACKLOG_SEGMENTS));
}
