import { Writable } from 'node:stream';

/** Ink is told that the screen has this many columns, which is enough for a row's handle. */
const COLUMNS = 12;

/** Terminals that know these codes show an update at once, never half drawn. */
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/**
 * The canvas takes whole pictures from Ink and sends the terminal only the rows that changed, each at its own place.
 * Ink's own output erases and rewrites every row, which flickers, and wipes the scrollback if it fills the screen.
 *
 * Ink also takes every row apart into styled cells for every picture, which measured 50 ms at 120x40 in colour. So the
 * components give it a short handle for each row, and the rows themselves go past it.
 */
export class Canvas extends Writable {
  readonly columns = COLUMNS;
  readonly #send: (text: string) => void;
  readonly #handles = new Map<string, string>();
  #handleCount = 0;
  #rows: string[] = [];

  constructor(send: (text: string) => void) {
    super({ decodeStrings: false });
    this.#send = send;
  }

  readonly handleOf = (row: string): string => {
    const handle = this.#handles.get(row) ?? (this.#handleCount++).toString(36);
    this.#handles.set(row, handle);
    return handle;
  };

  override _write(picture: string, _encoding: string, done: () => void): void {
    if (picture) {
      const handles = picture.split('\n');
      const rows = new Map([...this.#handles].map(([row, handle]) => [handle, row]));
      this.#draw(
        handles.map((handle) => rows.get(handle) ?? ''),
        this.#rows,
      );
      for (const [handle, row] of rows) if (!handles.includes(handle)) this.#handles.delete(row);
    }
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
