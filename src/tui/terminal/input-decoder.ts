// Ink knows nothing of the mouse, and hands its reports over as text. The decoder tells them from keys.
import type { Key } from 'ink';
import { keyNames } from './key-names.js';

/** The column and the row count from 0. */
export interface MouseEvent {
  action: 'click' | 'wheel-up' | 'wheel-down';
  column: number;
  row: number;
}

/** Ink takes the escape off a report. A press ends in `M` and a release in `m`. */
const REPORT = /^\[<(\d+);(\d+);(\d+)([Mm])$/;
const ACTIONS: Readonly<Record<number, MouseEvent['action']>> = { 0: 'click', 64: 'wheel-up', 65: 'wheel-down' };

/** A terminal that lacks such reports sends this mark and three characters, which must not act as keys. */
const OLD_REPORT = { mark: '[M', length: 3 };

export class InputDecoder {
  #toSkip = 0;

  /** Returns the key names and mouse events in one of Ink's input events. */
  decode(input: string, key: Key): (string | MouseEvent)[] {
    if (input === OLD_REPORT.mark) {
      this.#toSkip = OLD_REPORT.length;
      return [];
    }
    const [, button, column, row, end] = REPORT.exec(input) ?? [];
    if (end) {
      const action = ACTIONS[Number(button)];
      return action && end === 'M' ? [{ action, column: Number(column) - 1, row: Number(row) - 1 }] : [];
    }
    const names = keyNames(input, key);
    this.#toSkip -= names.splice(0, this.#toSkip).length;
    return names;
  }
}
