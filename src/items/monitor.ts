import type { Reader } from './byte-window.js';

/** A monitor follows long work that shares its thread with others, as in a web page. */
export interface Monitor {
  /** Says that a new pass over a stream begins. */
  startPass(): void;
  /** Says how far the current pass has come, in bytes. */
  reach(offset: number): void;
  /** Lets other tasks run if they have waited long enough, and rejects if the work was cancelled. */
  pause(): Promise<void>;
}

/** A reader yields this where it needs no bytes, and has worked for a while. */
export const PAUSE: Promise<void> = Promise.resolve();

/** Runs a reader that needs no more bytes to its end. */
export async function resultOf<Result>(reader: Reader<Result>, monitor?: Monitor): Promise<Result> {
  for (;;) {
    const step = reader.next();
    if (step.done) return step.value;
    await step.value;
    await monitor?.pause();
  }
}
