import type { Io, OutputStream } from '../../io/stdio.js';
import { type Size, sizeOf } from '../layout.js';
import { abilitiesOf } from './abilities.js';
import { Canvas } from './canvas.js';

// This module switches the terminal to full-screen mode, and restores it however the program ends.

/** These codes switch to the alternate screen, hide the cursor and turn off wrapping at the right edge. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';

/** These codes ask for reports of buttons and the wheel, in the form that has no limit on the column. */
const TAKE_MOUSE = '\x1b[?1000h\x1b[?1006h';
const RETURN_MOUSE = '\x1b[?1006l\x1b[?1000l';

const WHOLE_JOB = 0;

export class Terminal {
  readonly keyboard: NodeJS.ReadStream;
  readonly canvas: Canvas;
  /** Windows has no job control. */
  readonly canSuspend = process.platform !== 'win32';
  readonly #screen: OutputStream;
  #isFullScreen = false;
  #usesMouse: boolean;

  constructor(io: Io, keyboard: NodeJS.ReadStream, usesMouse: boolean) {
    this.#screen = io.stdout;
    this.canvas = new Canvas(io.stdout as NodeJS.WriteStream, abilitiesOf(io.env, process.platform));
    this.#usesMouse = usesMouse;
    this.keyboard = keyboard;
    process.on('exit', () => this.restore());
    io.onInterruption(io.exit);
    // The terminal is restored before the error is printed, or the error would vanish with the alternate screen.
    process.on('uncaughtExceptionMonitor', () => this.restore());
  }

  get size(): Size {
    return sizeOf(this.#screen);
  }

  enterFullScreen(): void {
    this.#isFullScreen = true;
    this.keyboard.setRawMode(true);
    this.#screen.write(this.#usesMouse ? ENTER + TAKE_MOUSE : ENTER);
    if (this.canSuspend) process.on('SIGTSTP', this.#onStopSignal);
    this.canvas.show();
  }

  restore(): void {
    if (!this.#isFullScreen) return;
    this.#isFullScreen = false;
    this.canvas.hide();
    process.off('SIGTSTP', this.#onStopSignal);
    this.#screen.write(RETURN_MOUSE + LEAVE);
    this.keyboard.setRawMode(false);
  }

  /** Hands text to the clipboard with the code OSC 52, which also works over ssh. */
  copy(text: string): void {
    this.#screen.write(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`);
  }

  /** Returns whether the mouse is in use afterwards. */
  toggleMouse(): boolean {
    this.#usesMouse = !this.#usesMouse;
    this.#screen.write(this.#usesMouse ? TAKE_MOUSE : RETURN_MOUSE);
    return this.#usesMouse;
  }

  /** By default this stops the whole job, as Ctrl-z does outside raw mode. It returns when the shell resumes it. */
  suspend(pid = WHOLE_JOB): void {
    this.restore();
    process.kill(pid, 'SIGTSTP');
    this.enterFullScreen();
  }

  readonly #onStopSignal = (): void => this.suspend(process.pid);
}
