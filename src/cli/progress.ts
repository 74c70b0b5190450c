import type { OutputStream } from '../io/stdio.js';
import { printable } from '../text/escape.js';

const DELAY_MS = 400;

/** This class keeps a progress line on the terminal. It prints nothing into a pipe. */
export class Progress {
  readonly #timer: NodeJS.Timeout | undefined;
  readonly #stream: OutputStream;
  #isShown = false;

  constructor(stream: OutputStream, words: () => string) {
    this.#stream = stream;
    if (!this.#stream.isTTY) return;
    this.#timer = setInterval(() => {
      const text = printable(words());
      this.#isShown = text !== '';
      if (text) this.#stream.write(`\r\x1b[K${text}`);
    }, DELAY_MS).unref();
  }

  /** Erases the progress line, which must happen before anything else is printed. */
  clear(): void {
    if (this.#isShown) this.#stream.write('\r\x1b[K');
    this.#isShown = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.clear();
  }
}
