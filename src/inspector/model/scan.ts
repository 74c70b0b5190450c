// A scan tests rows one at a time, in turns short enough to keep keys responsive.

import { INTERACTIVE_PACE, Task } from '../../read/task.js';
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

const WAIT_MS = 50;

export function rowMeets(stream: OpenStream, row: number, { condition }: Query): boolean {
  const frame = stream.frameAt(row);
  return frame !== undefined && condition.matches(frame);
}

/**
 * Runs a scan until it is done or aborted. The first turn runs before this returns. `report` is called after that turn,
 * then a few times a second, and at the end.
 */
export async function runScan(scan: Scan, signal: AbortSignal, report: (isDone: boolean) => void): Promise<void> {
  const task = new Task({ onProgress: () => report(false) }, INTERACTIVE_PACE);
  while (!signal.aborted) {
    const status = scan.step();
    if (status === 'done') return report(true);
    if (status === 'waiting' || task.isDue) await task.pause();
    if (status === 'waiting') await new Promise((resolve) => setTimeout(resolve, WAIT_MS));
  }
}
