// This file turns the alignment of two streams into a list of their differences.

import { listLimit } from '../diagnose/report.js';
import type { Task } from '../read/task.js';
import { align, type Match } from './align.js';
import { type Change, locateChanges } from './changed-bits.js';
import type { ChangedRun, Difference, Run, StreamDiff } from './difference.js';
import type { Fingerprint } from './fingerprint.js';
import { headerRuns, type Pairing } from './headers.js';
import { summaryOf } from './summary.js';

export interface DiffOptions {
  /** This lists every difference, and not only the first hundred of the audio and of the headers. */
  all?: boolean | undefined;
}

export async function compare(
  a: Fingerprint,
  b: Fingerprint,
  task: Task,
  { all }: DiffOptions = {},
): Promise<StreamDiff> {
  const limit = listLimit(all);
  const counts = { same: 0, changed: 0, onlyA: 0, onlyB: 0 };
  const [pairings, changes, ofAudio, ofHeaders]: [Pairing[], Change[], Difference[], Difference[]] = [[], [], [], []];
  let omitted = 0;
  const listed = (differences: Difference[], difference: Difference): boolean => {
    if (differences.length < limit) return differences.push(difference) > 0;
    omitted++;
    return false;
  };
  const runAt = (blockA: number, blockB: number, count: number): Run => ({
    frameA: frameAt(a, blockA),
    frameB: frameAt(b, blockB),
    count,
  });

  let [blockA, blockB] = [0, 0];
  const end: Match = { a: a.hashes.length, b: b.hashes.length, count: 0 };
  for (const match of [...(await task.run(align(a.hashes, b.hashes))), end]) {
    const changed = Math.min(match.a - blockA, match.b - blockB);
    const [onlyA, onlyB] = [match.a - blockA - changed, match.b - blockB - changed];
    if (changed) {
      const run: ChangedRun = { kind: 'changed', ...runAt(blockA, blockB, changed), bit: 0, field: null };
      if (listed(ofAudio, run)) changes.push({ run, blockA, blockB });
      pairings.push({ a: blockA, b: blockB, count: changed, isSame: false });
    }
    if (onlyA + onlyB)
      listed(ofAudio, {
        kind: onlyA ? 'only-a' : 'only-b',
        ...runAt(blockA + changed, blockB + changed, onlyA + onlyB),
      });
    pairings.push({ ...match, isSame: true });
    counts.same += match.count;
    counts.changed += changed;
    counts.onlyA += onlyA;
    counts.onlyB += onlyB;
    [blockA, blockB] = [match.a + match.count, match.b + match.count];
  }

  const fields = new Set<string>();
  for (const run of headerRuns(a, b, pairings)) {
    fields.add(run.field);
    listed(ofHeaders, run);
  }
  await locateChanges(a, b, task, changes);
  return {
    sameAudio: counts.changed + counts.onlyA + counts.onlyB === 0,
    summary: summaryOf(a, b, counts, [...fields]),
    counts,
    differences: [...ofHeaders, ...ofAudio],
    omitted,
  };
}

/** Past the last block, this gives the number that a further frame would have. */
function frameAt({ frames }: Fingerprint, block: number): number {
  return frames[block] ?? (frames.at(-1) ?? -1) + 1;
}
