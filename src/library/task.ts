// A task is one call's long work. It shares the thread with the caller, tells of its progress, and can be cancelled.

import type { Monitor } from '../items/monitor.js';
import { CHUNK_BYTES, type Source } from '../items/source.js';
import type { TaskOptions } from './types.js';

/** Others get the thread after this long, which leaves a page time to draw 60 pictures a second. */
const TURN_MS = 8;
const PROGRESS_MS = 50;
/** The number of passes is not always known in advance, so only the end of the work counts as all of it. */
const MAX_UNFINISHED_FRACTION = 0.99;

export class Task implements Monitor {
  readonly #options: TaskOptions;
  /** The passes are expected to read this many bytes in all, if that is known. */
  #expectedBytes: number | undefined;
  #earlierBytes = 0;
  #offset = 0;
  #lastTurn = Date.now();
  #lastProgress = 0;

  constructor(options: TaskOptions) {
    this.#options = options;
  }

  /** Says how many more bytes the work is likely to read. */
  expect(bytes: number | undefined): void {
    this.#expectedBytes = bytes && this.#bytesRead + bytes;
  }

  startPass(): void {
    this.#earlierBytes += this.#offset;
    this.#offset = 0;
  }

  reach(offset: number): void {
    if (offset > this.#offset) this.#offset = offset;
  }

  async pause(): Promise<void> {
    this.#throwIfAborted();
    const now = Date.now();
    if (Math.abs(now - this.#lastProgress) >= PROGRESS_MS) {
      this.#lastProgress = now;
      const expected = this.#expectedBytes;
      this.#report(expected ? Math.min(MAX_UNFINISHED_FRACTION, this.#bytesRead / expected) : undefined);
    }
    if (Math.abs(now - this.#lastTurn) < TURN_MS) return;
    await nextTurn();
    this.#lastTurn = Date.now();
    this.#throwIfAborted();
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

  /** Returns the source with this task as its monitor, and with a pause before each chunk. */
  monitored<Given extends Source>(source: Given): Given {
    return { ...source, monitor: this, chunks: () => this.#withPauses(source) };
  }

  async *#withPauses(source: Source): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of source.chunks()) {
      for (let at = 0; at < chunk.length; at += CHUNK_BYTES) {
        await this.pause();
        yield chunk.subarray(at, at + CHUNK_BYTES);
      }
    }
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

/** Browsers delay a timer by 4 ms, and by a second in a hidden tab. A message comes as soon as others have had their turn. */
function nextTurn(): Promise<unknown> {
  if (typeof MessageChannel === 'undefined') return new Promise((resolve) => setTimeout(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    Object.assign(port1, { onmessage: resolve });
    port2.postMessage(undefined);
  }).finally(() => port1.close());
}
