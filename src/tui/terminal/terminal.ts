// This module switches the terminal to full-screen mode, and restores it however the program ends.
import { onInterruption } from '../../io/interruption.js';
import { type Size, sizeOf } from '../layout.js';
import { abilitiesOf } from './abilities.js';
import { Canvas } from './canvas.js';

/** These codes switch to the alternate screen, hide the cursor and turn off wrapping at the right edge. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';

export class Terminal {
  readonly keyboard: NodeJS.ReadStream;
  readonly canvas = new Canvas(process.stdout, abilitiesOf(process.env, process.platform));
  #isFullScreen = false;

  constructor(keyboard: NodeJS.ReadStream) {
    this.keyboard = keyboard;
    process.on('exit', () => this.restore());
    onInterruption((status) => process.exit(status));
    // The terminal is restored before the error is printed, or the error would vanish with the alternate screen.
    process.on('uncaughtExceptionMonitor', () => this.restore());
  }

  get size(): Size {
    return sizeOf(process.stdout);
  }

  enterFullScreen(): void {
    this.#isFullScreen = true;
    this.keyboard.setRawMode(true);
    process.stdout.write(ENTER);
    this.canvas.show();
  }

  restore(): void {
    if (!this.#isFullScreen) return;
    this.#isFullScreen = false;
    this.canvas.hide();
    process.stdout.write(LEAVE);
    this.keyboard.setRawMode(false);
  }

  /** Stops the whole job, as Ctrl-z does outside raw mode. The call returns when the shell resumes it. */
  suspend(): void {
    this.restore();
    process.kill(0, 'SIGTSTP');
    this.enterFullScreen();
  }
}
