// A fingerprint holds no audio, so a second pass fetches the changed blocks that are listed, to say where they differ.

import { copyOf } from '../bits/bytes.js';
import { pathToBit } from '../bits/field-tree.js';
import type { Frame } from '../items/item.js';
import { open } from '../read/open.js';
import { outlineOf } from '../read/syntax.js';
import type { Task } from '../read/task.js';
import { AacscopeError } from '../text/error.js';
import { audioBits, firstDifferingBit } from './audio-bits.js';
import type { ChangedRun } from './difference.js';
import type { Fingerprint } from './fingerprint.js';

/** A change starts at these blocks. Its run is still without its bit and field. */
export interface Change {
  run: ChangedRun;
  blockA: number;
  blockB: number;
}

export async function locateChanges(
  a: Fingerprint,
  b: Fingerprint,
  task: Task,
  changes: readonly Change[],
): Promise<void> {
  if (changes.length === 0) return;
  const others: Uint8Array[] = [];
  await visitBlocks(
    b,
    task,
    changes.map(({ blockB }) => blockB),
    (frame, block) => others.push(copyOf(audioBits(frame, block).bytes)),
  );
  await visitBlocks(
    a,
    task,
    changes.map(({ blockA }) => blockA),
    (frame, block, index) => {
      const { run } = changes[index] as Change;
      const { bytes, start } = audioBits(frame, block);
      run.bit = start + firstDifferingBit(bytes, others[index] as Uint8Array);
      const node = pathToBit(outlineOf(frame), run.bit).at(-1);
      run.field = node?.name ?? null;
    },
  );
}

/** Reads the stream as far as the last of `blocks`, and walks only their frames and the damaged ones. */
async function visitBlocks(
  { source, frames, damaged }: Fingerprint,
  task: Task,
  blocks: readonly number[],
  visit: (frame: Frame, block: number, index: number) => void,
): Promise<void> {
  let next = 0;
  let firstBlock = 0;
  const wanted = new Set(blocks.map((block) => frames[block]));
  const skipWalk = (index: number): boolean => !wanted.has(index) && damaged.isPlain(index);
  for await (const batch of open(source, task, { skipWalk }).batches) {
    for (const item of batch) {
      if (item.kind !== 'frame') continue;
      for (; next < blocks.length && (blocks[next] as number) < firstBlock + item.blockCount; next++)
        visit(item, (blocks[next] as number) - firstBlock, next);
      firstBlock += item.blockCount;
    }
    if (next === blocks.length) return;
  }
  throw new AacscopeError('changed', 'An input changed while it was compared. Compare it again.');
}
