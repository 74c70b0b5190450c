import type { Reader } from '../items/byte-window.js';
import { CHUNK_BYTES, type Chunks } from '../items/source.js';

// A task is one piece of long work. It shares its thread with others, tells of its progress, and can be cancelled.

/** This is an `AbortSignal`. */
export interface SignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

export interface Progress {
  /** This share of the work is done, from 0 to 1. It is undefined while the size of the input is not known. */
  fraction: number | undefined;
  /** This many bytes have been read. A repair reads its input more than once, and every pass counts. */
  bytesRead: number;
}

export interface TaskOptions {
  /** Aborting this signal stops the work, which then rejects with the signal's reason. */
  signal?: SignalLike | undefined;
  /** This is called up to 20 times a second, and with a fraction of 1 when the work is done. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** Others get the thread after this long, which leaves them time to draw 60 pictures a second. */
const TURN_MS = 5;

const USUAL_PACE = { firstTurnMs: TURN_MS, progressMs: 50 };

/** A search that ends within its first turn is answered before the next key is read, and each progress costs a picture. */
export const INTERACTIVE_PACE = { firstTurnMs: 20, progressMs: 200 };

/** The number of passes is not always known in advance, so only the end of the work counts as all of it. */
const MAX_UNFINISHED_FRACTION = 0.99;

export class Task {
  readonly #options: TaskOptions;
  readonly #progressMs: number;
  /** The passes are expected to read this many bytes in all, if that is known. */
  #expectedBytes: number | undefined;
  #earlierBytes = 0;
  #offset = 0;
  #turn: { start: number; ms: number };
  #lastProgress = 0;

  constructor(options: TaskOptions = {}, { firstTurnMs, progressMs } = USUAL_PACE) {
    this.#options = options;
    this.#progressMs = progressMs;
    this.#turn = { start: Date.now(), ms: firstTurnMs };
  }

  /** Says whether the turn is over. A loop over frames asks this, since to await `pause` for each would be slow. */
  get isDue(): boolean {
    // The clock may be set back.
    return Math.abs(Date.now() - this.#turn.start) >= this.#turn.ms;
  }

  /** Returns a task for work on the side, which is cancelled with this one and does not count as its progress. */
  aside(): Task {
    return new Task({ signal: this.#options.signal });
  }

  /** Says how many more bytes the work is likely to read. */
  expect(bytes: number | undefined): void {
    this.#expectedBytes = bytes && this.#bytesRead + bytes;
  }

  /** Says how far the current pass has come, in bytes. */
  reach(offset: number): void {
    if (offset > this.#offset) this.#offset = offset;
  }

  /** Lets others run if the turn is over, and rejects if the work was cancelled. */
  async pause(): Promise<void> {
    this.#throwIfAborted();
    const now = Date.now();
    if (Math.abs(now - this.#lastProgress) >= this.#progressMs) {
      this.#lastProgress = now;
      const expected = this.#expectedBytes;
      this.#report(expected ? Math.min(MAX_UNFINISHED_FRACTION, this.#bytesRead / expected) : undefined);
    }
    if (!this.isDue) return;
    await nextTurn();
    this.#turn = { start: Date.now(), ms: TURN_MS };
    this.#throwIfAborted();
  }

  /** Begins a pass over these chunks, and hands them on in small pieces with a pause before each. */
  async *pass(chunks: Chunks): AsyncGenerator<Uint8Array, void> {
    this.#earlierBytes += this.#offset;
    this.#offset = 0;
    let received = 0;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += CHUNK_BYTES) {
        const piece = chunk.subarray(at, at + CHUNK_BYTES);
        received += piece.length;
        // Detection reads far ahead of the work, so what has come is the measure only where there is no better one.
        if (!this.#expectedBytes) this.reach(received);
        await this.pause();
        yield piece;
      }
    }
  }

  /** Runs a reader that needs no more bytes to its end. */
  async run<Result>(reader: Reader<Result>): Promise<Result> {
    for (;;) {
      const step = reader.next();
      if (step.done) return step.value;
      await step.value;
      await this.pause();
    }
  }

  finish(): void {
    this.#throwIfAborted();
    this.#report(1);
  }

  /** Waits for a stream, which may have stalled, only until the task is cancelled. */
  unlessAborted<Value>(promise: Promise<Value>): Promise<Value> {
    const { signal } = this.#options;
    if (!signal) return promise;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  get #bytesRead(): number {
    return this.#earlierBytes + this.#offset;
  }

  #report(fraction: number | undefined): void {
    this.#options.onProgress?.({ fraction, bytesRead: this.#bytesRead });
  }

  #throwIfAborted(): void {
    const { signal } = this.#options;
    if (signal?.aborted) throw signal.reason;
  }
}

/**
 * Browsers delay a timer by 4 ms, and by a second in a hidden tab, while a message comes as soon as others have had their
 * turn. Node has a call of its own for that, and would let messages starve its timers.
 */
function nextTurn(): Promise<unknown> {
  if (typeof setImmediate === 'function') return new Promise((resolve) => setImmediate(resolve));
  if (typeof MessageChannel === 'undefined') return new Promise((resolve) => setTimeout(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    Object.assign(port1, { onmessage: resolve });
    port2.postMessage(undefined);
  }).finally(() => port1.close());
}
