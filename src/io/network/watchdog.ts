import { AacscopeError } from '../../text/error.js';
import { after, networkError, stallError } from './faults.js';

/** A watchdog gives up one connection when that stays silent, or when the work that it belongs to is stopped. */
export class Watchdog {
  readonly #end = new AbortController();
  readonly #work: AbortSignal;
  readonly #timeout: number;
  #timer: NodeJS.Timeout | undefined;

  constructor(work: AbortSignal, timeout: number) {
    this.#work = work;
    this.#timeout = timeout;
    if (work.aborted) this.close();
    else work.addEventListener('abort', this.close);
  }

  get signal(): AbortSignal {
    return this.#end.signal;
  }

  /** Counts the silence from now on. */
  readonly watch = (): void => {
    this.rest();
    this.#timer = after(this.#timeout, () => this.#end.abort(stallError(this.#timeout)));
  };

  /** Stops counting, and leaves the connection open. */
  rest(): void {
    clearTimeout(this.#timer);
  }

  readonly close = (): void => {
    this.rest();
    this.#work.removeEventListener('abort', this.close);
    this.#end.abort();
  };

  /** Names a fault. A connection that was given up fails in some way of its own, which would hide the stall. */
  explain(error: unknown): AacscopeError {
    return networkError(this.signal.reason instanceof AacscopeError ? this.signal.reason : error);
  }
}
