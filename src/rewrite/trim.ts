// This file trims one end of a recording's chunk. The other end may belong to a frame that goes on in the next chunk.
import type { Gap } from '../items/item.js';
import type { Source } from '../items/source.js';
import { open, readEach } from '../read/open.js';
import type { Task } from '../read/task.js';
import { copyPatched, type Write } from './sink.js';
import type { RepairLog } from './summary.js';

export async function trim(
  source: Source,
  task: Task,
  end: 'head' | 'tail',
  log: RepairLog,
  write: Write,
): Promise<void> {
  const reading = open(source, task);
  let gaps: Gap[] = [];
  let openGap: Gap | undefined;
  let frameSeconds = 0;
  await readEach(reading, (item) => {
    const mayBeAtEnd = end === 'tail' || item.index === 0;
    // A wrapper's bytes can lie inside a gap, and go with it.
    if (openGap && item.kind !== 'event') gaps.push({ ...openGap, length: item.offset - openGap.offset });
    if (item.kind !== 'event') openGap = item.kind === 'gap' && mayBeAtEnd ? item : undefined;
    if (item.kind === 'frame' && mayBeAtEnd) frameSeconds = item.duration;
    if (item.kind === 'frame' && end === 'tail' && gaps.length) gaps = [];
  });
  if (openGap) gaps.push({ ...openGap, length: reading.info.bytes - openGap.offset });
  for (const gap of gaps) {
    const isFrame = gap.code === 'truncated-frame';
    const fixes = [{ code: gap.code, action: isFrame ? 'dropped' : 'removed' } as const];
    log.add({ item: gap, fate: isFrame ? 'lost' : 'removed', frames: [], fixes });
    if (isFrame) log.discard(frameSeconds);
  }
  await copyPatched(source, task, write, gaps);
}
