// Wrappers take bytes out of a stream. These types remember where the rest came from, and what was taken.

/** From `position` on, bytes lie one after another from `offset` in the input as given. */
export interface Run {
  position: number;
  offset: number;
}

const HOLE_CODES = ['lost-packets', 'connection-lost', 'encrypted'] as const;

/** Audio is missing where these are noted. */
export type HoleCode = (typeof HOLE_CODES)[number];

export type NoteCode =
  HoleCode | 'icy-metadata' | 'icy-title' | 'http-chunks' | 'table-crc-mismatch' | 'leading-junk' | 'junk';

export function isHole(code: NoteCode): code is HoleCode {
  return (HOLE_CODES as readonly string[]).includes(code);
}

/** What a wrapper took out, before the framing has given it a frame and a time. */
export interface Remark {
  code: NoteCode;
  offset: number;
  length: number;
  detail?: string;
  title?: string;
}

export class Origins {
  #runs: Run[] = [{ position: 0, offset: 0 }];
  /** The run that was last asked for. Questions never go back. */
  #current = 0;

  /** Nothing before `consumed` will be asked for again. */
  add(position: number, offset: number, consumed: number): void {
    this.offsetAt(consumed);
    const last = this.#runs.at(-1) as Run;
    if (offset - position === last.offset - last.position) return;
    if (this.#current > 1024 && 2 * this.#current > this.#runs.length) {
      this.#runs = this.#runs.slice(this.#current);
      this.#current = 0;
    }
    this.#runs.push({ position, offset });
  }

  offsetAt(position: number): number {
    while ((this.#runs[this.#current + 1]?.position ?? Number.POSITIVE_INFINITY) <= position) this.#current++;
    const run = this.#runs[this.#current] as Run;
    return run.offset + position - run.position;
  }

  /** The runs that start inside a stretch, with positions counted from its start. Call `offsetAt(start)` first. */
  within(start: number, length: number): Run[] | undefined {
    let inside: Run[] | undefined;
    for (
      let at = this.#current + 1, run = this.#runs[at];
      run && run.position < start + length;
      run = this.#runs[++at]
    ) {
      inside ??= [];
      inside.push({ position: run.position - start, offset: run.offset });
    }
    return inside;
  }
}

/** Where a byte of an item lies in the input as given. */
export function offsetOfByte(
  { offset, runs }: { offset: number; runs?: readonly Run[] | undefined },
  byte: number,
): number {
  const run = runs?.findLast(({ position }) => position <= byte) ?? { position: 0, offset };
  return run.offset + byte - run.position;
}
