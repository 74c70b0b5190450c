import type { Tone } from '../../inspector/tabs/pane.js';

// Bits, bytes and bars are drawn as runs of cells that look alike, since Ink's cost follows the changes of style.

export interface Run {
  text: string;
  tone: Tone;
  isChosen?: boolean;
  /** A click on the run chooses the line with this key. */
  key?: string | undefined;
}

/** Joins neighbours that look alike. A space shows no tone, so it joins any run that is not in inverse video. */
export function joinRuns(cells: readonly Run[]): Run[] {
  const runs: Run[] = [];
  for (const cell of cells) {
    const last = runs.at(-1);
    const isAlike = cell.text === ' ' || (last?.tone === cell.tone && last.key === cell.key);
    if (last && isAlike && !last.isChosen === !cell.isChosen) last.text += cell.text;
    else runs.push({ ...cell });
  }
  return runs;
}

export function runAt(runs: readonly Run[], column: number): Run | undefined {
  let end = 0;
  return runs.find(({ text }) => {
    end += text.length;
    return column < end;
  });
}

export const SPACE: Run = { text: ' ', tone: 'plain' };

/** A byte in binary takes this many columns, with the space after it. */
export const BINARY_BYTE_COLUMNS = 9;

/** Draws `bits` bits from `first` on, with a space between bytes. */
export function bitRuns(first: number, bits: number, cellOf: (bit: number) => Run): Run[] {
  const places = Array.from({ length: bits }, (_, index) => first + index);
  return joinRuns(places.flatMap((bit) => (bit > first && bit % 8 === 0 ? [SPACE, cellOf(bit)] : [cellOf(bit)])));
}
