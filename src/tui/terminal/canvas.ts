import { Writable } from 'node:stream';
import { sizeOf } from '../layout.js';
import { type Abilities, reducedTo } from './abilities.js';

/** Terminals that know these codes show an update at once, never half drawn. */
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/**
 * The canvas is Ink's output stream. It takes whole pictures, and sends the terminal only the rows that changed. Ink's
 * own output erases and rewrites every row, which flickers, and wipes the scrollback if the picture fills the screen.
 */
export class Canvas extends Writable {
  readonly #output: NodeJS.WriteStream;
  readonly #abilities: Abilities;
  #picture: string[] = [];
  #isShown = false;
  /** These rows are on the screen. They are undefined when it may hold anything, as after a resize. */
  #drawn: string[] | undefined;

  constructor(output: NodeJS.WriteStream, abilities: Abilities) {
    super({ decodeStrings: false });
    this.#output = output;
    this.#abilities = abilities;
    output.on('resize', () => {
      this.#drawn = undefined;
      this.emit('resize');
    });
  }

  get columns(): number {
    return sizeOf(this.#output).columns;
  }

  get rows(): number {
    return sizeOf(this.#output).rows;
  }

  override _write(picture: string, _encoding: string, done: () => void): void {
    if (picture) {
      this.#picture = picture.split('\n');
      this.#draw();
    }
    done();
  }

  /** Draws the last picture whole, and each later one as it comes. */
  show(): void {
    this.#isShown = true;
    this.#drawn = undefined;
    if (this.#picture.length > 0) this.#draw();
  }

  hide(): void {
    this.#isShown = false;
  }

  #draw(): void {
    if (!this.#isShown) return;
    let text = this.#drawn ? '' : '\x1b[2J';
    for (let at = 0; at < this.rows; at++) {
      const row = this.#picture[at] ?? '';
      if (row !== (this.#drawn?.[at] ?? '')) text += `\x1b[${at + 1};1H\x1b[2K${reducedTo(this.#abilities, row)}`;
    }
    this.#drawn = this.#picture;
    if (text) this.#output.write(BEGIN_UPDATE + text + END_UPDATE);
  }
}
