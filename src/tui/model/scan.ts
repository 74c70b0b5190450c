// A scan tests rows one at a time, in slices short enough to keep keys responsive.

import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Condition } from '../../records/query/condition.js';
import type { OpenStream } from './open-stream.js';

/** A query is a condition with the text that it was typed as. */
export interface Query {
  text: string;
  condition: Condition;
}

/** A scan is waiting when it has tested every row so far, and the index is still growing. */
export type ScanStatus = 'working' | 'waiting' | 'done';

export interface Scan {
  /** Tests one more row. */
  step(): ScanStatus;
}

/** The first slice is longer, so that a match close by is found before the next key is read. */
const FIRST_SLICE_MS = 20;
const SLICE_MS = 6;
const WAIT_MS = 50;
const PROGRESS_MS = 200;

export function rowMeets(stream: OpenStream, row: number, { condition }: Query): boolean {
  const frame = stream.frameAt(row);
  return frame !== undefined && condition.matches(frame);
}

/**
 * Runs a scan until it is done or aborted. The first slice runs before this returns. `report` is called after that
 * slice, then a few times a second, and at the end.
 */
export async function runScan(scan: Scan, signal: AbortSignal, report: (isDone: boolean) => void): Promise<void> {
  let reportedAt = Number.NEGATIVE_INFINITY;
  for (let slice = FIRST_SLICE_MS; !signal.aborted; slice = SLICE_MS) {
    const end = performance.now() + slice;
    let status = scan.step();
    while (status === 'working' && performance.now() < end) status = scan.step();
    if (status === 'done') return report(true);
    if (end - reportedAt >= PROGRESS_MS) {
      reportedAt = end;
      report(false);
    }
    await (status === 'waiting' ? sleep(WAIT_MS) : nextTurn());
  }
}
