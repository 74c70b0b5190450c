import type { Report } from '../../diagnose/report.js';
import { type Unread, unreadOf } from '../../present/entries.js';
import type { Examined } from '../worker/examine.js';
import { cancellation, READER } from './connection.js';
import type { Offer } from './offers.js';

// The shelf holds the files that were given to the page, and checks them one after another.

export interface Shelved {
  id: number;
  name: string;
  /** A file has no outcome until it has been read. */
  outcome?: Report | Unread;
  examined?: Examined;
}

export interface ShelfState {
  files: readonly Shelved[];
  /** This file is being read, and this share of it is done. */
  reading?: { id: number; progress: number };
}

export class Shelf {
  state: ShelfState = { files: [] };
  readonly #listeners = new Set<() => void>();
  #abort = new AbortController();
  #queue = Promise.resolve();
  #lastId = 0;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /** Returns the new rows. */
  add(offers: readonly (Offer | Unread)[]): Shelved[] {
    const { signal } = this.#abort;
    const added = offers.map((offer): Shelved => {
      const id = ++this.#lastId;
      if ('error' in offer) return { id, name: offer.input, outcome: offer };
      this.#queue = this.#queue.then(() => this.#read(id, offer, signal));
      return { id, name: offer.name };
    });
    this.#show({ ...this.state, files: [...this.state.files, ...added] });
    return added;
  }

  /** Stops reading. The files that were not read keep their rows, which say so. */
  readonly cancel = (): void => {
    this.#abort.abort();
    this.#abort = new AbortController();
    const { code, message } = cancellation();
    const skipped = (input: string): Unread => ({ input, status: 'skipped', error: { code, message } });
    this.#show({ files: this.state.files.map((file) => ({ ...file, outcome: file.outcome ?? skipped(file.name) })) });
  };

  readonly clear = (): void => {
    this.cancel();
    this.#show({ files: [] });
  };

  async #read(id: number, { file, name, isListed }: Offer, signal: AbortSignal): Promise<void> {
    const onNews = (progress: number): void => this.#show({ ...this.state, reading: { id, progress } });
    const read = await READER.call('examine', { file, name }, { signal, onNews }).then(
      (examined) => ({ examined, outcome: examined.report }),
      (error) => ({ outcome: unreadOf(name, error, isListed) }),
    );
    if (!signal.aborted)
      this.#show({ files: this.state.files.map((each) => (each.id === id ? { ...each, ...read } : each)) });
  }

  #show(state: ShelfState): void {
    this.state = state;
    for (const listener of this.#listeners) listener();
  }
}
