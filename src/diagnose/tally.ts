import type { FindingFacts } from '../items/finding-facts.js';
import type { Frame, Item, Place } from '../items/item.js';
import { rounded } from '../text/numbers.js';
import type { CauseName } from './crc/causes.js';
import type { Location } from './report.js';

/** A tally holds how often something happened, over how many bytes, and the first places where it did. */
export interface Tally {
  count: number;
  bytes: number;
  /** Frames with a bad CRC are also counted by cause. */
  causes?: Partial<Record<CauseName, number>>;
  facts?: FindingFacts | undefined;
  locations: Location[];
}

export type Details = Omit<Location, 'frame' | 'offset' | 'length' | 'time'> & Pick<Tally, 'facts'>;

export function locationOf({ index, offset, length, time, mediaSegment, packet }: Place, details?: Details): Location {
  const { facts: _, ...own } = details ?? {};
  return {
    frame: index,
    offset,
    length,
    time: rounded(time, 6),
    ...(mediaSegment && { mediaSegment }),
    ...(packet && { packet }),
    ...own,
  };
}

/** Returns the tally of something that is true of the stream as a whole. */
export function tallyOfWhole(bytes: number, details?: Details): Tally {
  return { count: 1, bytes, locations: [locationOf({ index: 0, offset: 0, length: bytes, time: 0 }, details)] };
}

export function detailsOf(item: Exclude<Item, Frame>): Details {
  if (item.kind !== 'tag')
    return {
      ...(item.detail && { detail: item.detail }),
      ...('title' in item && { title: item.title }),
      ...('facts' in item && { facts: item.facts }),
    };
  const { artist, title, timestamp } = item.fields;
  const fullTitle = [artist, title].filter(Boolean).join(' - ');
  return { ...(fullTitle && { title: fullTitle }), ...(timestamp !== undefined && { timestamp }) };
}

/** Keeps the `limit` entries of the earliest frames, in order, though they may come out of order. */
export function insertByFrame<Entry extends { frame: number }>(
  entries: Entry[],
  limit: number,
  frame: number,
  make: () => Entry,
): void {
  const at = entries.findLastIndex((entry) => entry.frame <= frame) + 1;
  if (at >= limit) return;
  entries.splice(at, 0, make());
  if (entries.length > limit) entries.pop();
}

/** Counts events by key. However many there are, only `limit` places of each are kept. */
export class Tallies<Key> {
  readonly byKey = new Map<Key, Tally>();
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(key: Key, place: Place, details?: Details): void {
    let tally = this.byKey.get(key);
    if (!tally) {
      tally = { count: 0, bytes: 0, facts: details?.facts, locations: [] };
      this.byKey.set(key, tally);
    }
    tally.count++;
    if (details?.cause) {
      tally.causes ??= {};
      tally.causes[details.cause] = (tally.causes[details.cause] ?? 0) + 1;
    }
    tally.bytes += place.length;
    insertByFrame(tally.locations, this.#limit, place.index, () => locationOf(place, details));
  }
}
