import { printable } from '../text/escape.js';

const DELAY_MS = 400;

/** A line on a terminal that says how far the work is. In a pipe there is nothing of the kind. */
export class Progress {
  readonly #timer: NodeJS.Timeout | undefined;
  #isShown = false;

  constructor(words: () => string) {
    if (!process.stderr.isTTY) return;
    this.#timer = setInterval(() => {
      const text = printable(words());
      this.#isShown = text !== '';
      if (text) process.stderr.write(`\r\x1b[K${text}`);
    }, DELAY_MS).unref();
  }

  /** To be called before anything else is printed. */
  clear(): void {
    if (this.#isShown) process.stderr.write('\r\x1b[K');
    this.#isShown = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.clear();
  }
}
