// A Blob gives its bytes only through a promise, while parsers read at once. So a read of bytes that are not at hand throws,
// and the step that made it runs again when they have come.

/** A random access file throws this for bytes that it must fetch first. */
export class NotFetched {
  /** Fetches the bytes. Only with `mayDiscard` does the file let go of others, so a step keeps all that it has asked for. */
  readonly fetch: (mayDiscard: boolean) => Promise<void>;

  constructor(fetch: (mayDiscard: boolean) => Promise<void>) {
    this.fetch = fetch;
  }
}

/** A generator yields this among its values, and whoever runs it awaits it before asking for the next. */
export type Wait = Promise<unknown>;

/**
 * Runs a step that reads from a random access file. Every such read must lie in a step. A step may run several times, so it
 * must change nothing before its last read.
 */
export function* fetching<Result>(step: () => Result): Generator<Wait, Result, void> {
  for (let isFirstTry = true; ; isFirstTry = false) {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      yield error.fetch(isFirstTry);
    }
  }
}
