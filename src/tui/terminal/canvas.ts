import { Writable } from 'node:stream';

/** Wider than any terminal: the panes fit their rows themselves. */
const COLUMNS = 4096;

/** Terminals that know these codes show an update at once, never half drawn. */
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/**
 * Takes whole pictures from Ink and sends the terminal only the rows that changed, each at its own place.
 * Ink's own output erases and rewrites every row, which flickers, and wipes the scrollback if it fills the screen.
 */
export class Canvas extends Writable {
  readonly columns = COLUMNS;
  readonly #send: (text: string) => void;
  #rows: string[] = [];

  constructor(send: (text: string) => void) {
    super({ decodeStrings: false });
    this.#send = send;
  }

  override _write(picture: string, _encoding: string, done: () => void): void {
    if (picture) this.#draw(picture.split('\n'), this.#rows);
    done();
  }

  /** After a resize the terminal may show anything, so the next picture is drawn whole. */
  forget(): void {
    this.#rows = [];
  }

  /** Draws the last picture again, on coming back to the terminal. */
  repaint(): void {
    if (this.#rows.length) this.#draw(this.#rows, []);
  }

  #draw(rows: string[], shown: readonly string[]): void {
    let text = shown.length ? '' : '\x1b[2J';
    for (let at = 0; at < Math.max(rows.length, shown.length); at++) {
      if (rows[at] !== shown[at]) text += `\x1b[${at + 1};1H\x1b[2K${rows[at] ?? ''}`;
    }
    this.#rows = rows;
    if (text) this.#send(BEGIN_UPDATE + text + END_UPDATE);
  }
}
