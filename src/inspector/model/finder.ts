// The finder runs the search and the filter that the state asks for, and stops them when it asks no more.

import { messageOf } from '../../text/error.js';
import type { State } from '../state.js';
import { FrameSearch, type Seek } from './frame-search.js';
import { Matches } from './matches.js';
import type { OpenStream } from './open-stream.js';
import { type Query, runScan, type Scan } from './scan.js';

export interface FinderEvents {
  onSearchProgress(): void;
  onSearchEnd(match: number | undefined, start: number): void;
  onFilterProgress(): void;
  onFailure(message: string): void;
}

interface Job<Order, Work> {
  order: Order;
  scan: Work;
  abort: AbortController;
}

export class Finder {
  readonly #stream: OpenStream;
  readonly #events: FinderEvents;
  #search: Job<Seek, FrameSearch> | undefined;
  #filter: Job<Query, Matches> | undefined;

  constructor(stream: OpenStream, events: FinderEvents) {
    this.#stream = stream;
    this.#events = events;
  }

  get matches(): Matches | undefined {
    return this.#filter?.scan;
  }

  get searchProgress(): number | undefined {
    return this.#search?.scan.progress;
  }

  /** Starts and stops scans to suit the state. The events of a short scan come before this returns. */
  follow(wanted: State): void {
    if (wanted.filter !== this.#filter?.order) this.#startFilter(wanted);
    if (wanted.seek !== this.#search?.order) this.#startSearch(wanted);
  }

  close(): void {
    this.#search?.abort.abort();
    this.#filter?.abort.abort();
  }

  #startFilter({ filter, row }: State): void {
    this.#filter?.abort.abort();
    this.#filter = filter && jobOf(filter, new Matches(this.#stream, filter, row));
    if (this.#filter) this.#run(this.#filter, () => this.#events.onFilterProgress());
  }

  #startSearch({ seek, row, problemsOnly }: State): void {
    this.#search?.abort.abort();
    this.#search = undefined;
    if (!seek) return;
    const isListed = (at: number): boolean => !problemsOnly || this.#stream.index.at(at).severity !== 'note';
    const search = new FrameSearch(this.#stream, seek, row, isListed);
    this.#search = jobOf(seek, search);
    this.#run(this.#search, (isDone) =>
      isDone ? this.#events.onSearchEnd(search.match, row) : this.#events.onSearchProgress(),
    );
  }

  #run({ scan, abort }: Job<unknown, Scan>, report: (isDone: boolean) => void): void {
    runScan(scan, abort.signal, report).catch((error) => this.#events.onFailure(messageOf(error)));
  }
}

function jobOf<Order, Work>(order: Order, scan: Work): Job<Order, Work> {
  return { order, scan, abort: new AbortController() };
}
