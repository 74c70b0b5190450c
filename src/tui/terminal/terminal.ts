// Borrows the terminal, and gives it back however the program ends.
import { onInterruption } from '../../io/interruption.js';
import type { Size } from '../layout.js';
import { Canvas } from './canvas.js';

/** The alternate screen, with no cursor and no wrapping at the right edge. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';

export class Terminal {
  readonly keyboard: NodeJS.ReadStream;
  readonly canvas = new Canvas((text) => this.#isBorrowed && process.stdout.write(text));
  #isBorrowed = false;

  constructor(keyboard: NodeJS.ReadStream) {
    this.keyboard = keyboard;
    process.on('exit', () => this.giveBack());
    onInterruption((status) => process.exit(status));
    // Before the error is printed, or it would vanish with the alternate screen.
    process.on('uncaughtExceptionMonitor', () => this.giveBack());
  }

  get size(): Size {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  borrow(): void {
    this.#isBorrowed = true;
    this.keyboard.setRawMode(true);
    process.stdout.write(ENTER);
    this.canvas.repaint();
  }

  giveBack(): void {
    if (!this.#isBorrowed) return;
    this.#isBorrowed = false;
    process.stdout.write(LEAVE);
    this.keyboard.setRawMode(false);
  }

  /** Stops the whole job, as Ctrl-z does outside raw mode. The call returns when the shell resumes it. */
  suspend(): void {
    this.giveBack();
    process.kill(0, 'SIGTSTP');
    this.borrow();
  }
}
