// The index holds what the frame list needs of every item, in 25 bytes a row. All else is read again when a row is
// shown.

import { Column } from '../../bits/column.js';
import { severityOf } from '../../diagnose/findings/kinds.js';
import type { Severity } from '../../diagnose/report.js';
import type { CrcStatus, Item, Place } from '../../items/item.js';

/** A row's kind is the CRC status of a frame, or the kind of any other item, unless audio is missing there. */
export type RowKind = CrcStatus | 'missing' | Exclude<Item['kind'], 'frame'>;

const KINDS: readonly RowKind[] = [
  'ok',
  'mismatch',
  'unverifiable',
  'absent',
  'unchecked',
  'tag',
  'gap',
  'event',
  'group',
  'missing',
];
const SEVERITIES: readonly Severity[] = ['note', 'warning', 'error'];

/** A row's state byte holds its severity in the low bits, and its kind above them. */
const SEVERITY_BITS = 2;
const SEVERITY_MASK = (1 << SEVERITY_BITS) - 1;

export interface IndexRow extends Place {
  kind: RowKind;
  severity: Severity;
}

export function severityOfItem(item: Item): Severity {
  if (item.kind === 'gap' && item.causedBy === 'capture-edge') return 'note';
  if (item.kind !== 'frame') return item.code ? severityOf(item.code) : 'note';
  if (item.problems.length === 0) return 'note';
  return item.problems.some(({ code }) => severityOf(code) === 'error') ? 'error' : 'warning';
}

function kindOf(item: Item): RowKind {
  if (item.kind === 'frame') return item.crcStatus;
  return item.missing ? 'missing' : item.kind;
}

export class RowIndex {
  frameCount = 0;
  /** This column lists the rows that hold a warning or an error. */
  readonly problems = new Column(Uint32Array);
  readonly #offsets = new Column(Float64Array);
  readonly #times = new Column(Float64Array);
  readonly #lengths = new Column(Uint32Array);
  readonly #frames = new Column(Uint32Array);
  readonly #states = new Column(Uint8Array);

  get length(): number {
    return this.#states.length;
  }

  /** Adds a row at the end, or replaces one whose item has proved to be damage. */
  set(row: number, item: Item): void {
    const severity = SEVERITIES.indexOf(severityOfItem(item));
    if (severity > 0) this.#addProblem(row);
    if (item.kind === 'frame') this.frameCount++;
    this.#offsets.set(row, item.offset);
    this.#times.set(row, item.time);
    this.#lengths.set(row, item.length);
    this.#frames.set(row, item.index);
    this.#states.set(row, (KINDS.indexOf(kindOf(item)) << SEVERITY_BITS) | severity);
  }

  #addProblem(row: number): void {
    const { problems } = this;
    let at = problems.length;
    for (; at > 0 && problems.at(at - 1) > row; at--) problems.set(at, problems.at(at - 1));
    problems.set(at, row);
  }

  at(row: number): IndexRow {
    const state = this.#states.at(row);
    return {
      index: this.#frames.at(row),
      offset: this.#offsets.at(row),
      length: this.#lengths.at(row),
      time: this.#times.at(row),
      kind: KINDS[state >>> SEVERITY_BITS] ?? 'gap',
      severity: SEVERITIES[state & SEVERITY_MASK] ?? 'note',
    };
  }

  /** Other items bear the number of the frame that follows them, so the frame is the last row with its number. */
  rowOfFrame(frame: number): number | undefined {
    return frame < this.frameCount ? this.#frames.floor(frame) : undefined;
  }

  /** A container's event may lie anywhere in the file, so it is sought among the rows before its frame. */
  rowOfPlace({ frame, offset }: { frame: number; offset: number }): number {
    for (let row = this.#frames.floor(frame - 1) + 1; row < this.length && this.#frames.at(row) === frame; row++)
      if (this.#offsets.at(row) === offset) return row;
    return this.rowAtOffset(offset);
  }

  rowAtTime(time: number): number {
    return Math.max(0, this.#times.floor(time));
  }

  rowAtOffset(offset: number): number {
    return Math.max(0, this.#offsets.floor(offset));
  }
}
