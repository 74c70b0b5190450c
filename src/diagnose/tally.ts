import type { Place } from '../stream/items.js';
import { rounded } from '../text/numbers.js';
import type { Location } from './report.js';

/** How often something happened, over how many bytes, and the first places. */
export interface Tally {
  count: number;
  bytes: number;
  locations: Location[];
}

export type Details = Omit<Location, 'frame' | 'offset' | 'length' | 'time'>;

export function locationOf({ index, offset, length, time }: Place, details?: Details): Location {
  return { frame: index, offset, length, time: rounded(time, 6), ...details };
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
      tally = { count: 0, bytes: 0, locations: [] };
      this.byKey.set(key, tally);
    }
    tally.count++;
    tally.bytes += place.length;
    if (tally.locations.length < this.#limit) tally.locations.push(locationOf(place, details));
  }
}
