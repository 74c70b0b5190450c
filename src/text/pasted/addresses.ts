// The addresses of a dump prove its layout: each is the one before it plus that row's length.
import { count } from '../words.js';
import type { Line } from './lines.js';
import { type RowLayout, readRow } from './row.js';
import type { Prefixed } from './tags.js';

/** A row without an address is a `*`, and one without cells gives the address at which the dump ends. */
export interface DumpRow extends Prefixed {
  address?: string;
  cells: string;
}

export interface Walk {
  messages: number[][];
  /** This counts the addresses that the row before them predicted. */
  steps: number;
  fault?: { line: Line; problem: string };
}

/** A `*` row costs a few characters whatever it claims, so what it may stand for is limited. */
const MAX_REPEATED_BYTES = 1 << 22;
/** Addresses are compared by their low digits, since a pointer may not fit a number. */
const ADDRESS_DIGITS = 12;

/** Reads rows in one layout until a row contradicts it. A return to the first address starts another message. */
export function walkRows(rows: DumpRow[], layout: RowLayout, radix: number, wordSize: number): Walk {
  const walk: Walk = { messages: [], steps: 0 };
  const stop = (line: Line, problem: string): Walk => ({ ...walk, fault: { line, problem } });
  let message: number[] = [];
  let previous: number[] = [];
  let start = Number.NaN;
  let star: Line | undefined;
  let repeated = 0;
  for (const { line, address, cells } of rows) {
    if (address === undefined) {
      star = line;
      continue;
    }
    const offset = Number.parseInt(address.slice(-ADDRESS_DIGITS), radix);
    const missing = offset - start - message.length;
    const isPadding = !cells && missing < 0 && -missing < wordSize && !message.slice(missing).some(Boolean);
    if (star) {
      repeated += missing;
      const canFill = missing > 0 && missing % previous.length === 0 && repeated <= MAX_REPEATED_BYTES;
      if (!canFill) return stop(star, 'stands for repeated rows that the addresses cannot fill');
      for (let at = 0; at < missing; at++) message.push(previous[at % previous.length] ?? 0);
      star = undefined;
    } else if (!walk.messages.length || (offset === start && cells)) {
      start = offset;
      message = [];
      walk.messages.push(message);
    } else if (missing === 0 || isPadding) {
      message.length += missing;
      walk.steps++;
    } else if (missing > 0) return stop(line, `follows a gap of ${count(missing, 'byte')} in the addresses`);
    else return stop(line, 'has an address that the rows before it have passed');
    const bytes = cells ? readRow(cells, layout) : [];
    if (!bytes) return stop(line, 'has a mistyped byte, or a text column that differs from its bytes');
    for (const byte of bytes) message.push(byte);
    previous = bytes;
  }
  return star ? stop(star, 'stands for repeated rows, and no later address says how many') : walk;
}
