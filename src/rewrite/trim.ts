// Trims one end of a recording's chunk. The other end may belong to a frame that goes on in the next chunk.
import { detailsOf } from '../diagnose/tally.js';
import type { Gap } from '../items/item.js';
import type { Source } from '../items/source.js';
import { StreamReader } from '../read/stream-reader.js';
import { copyPatched, type Write } from './sink.js';
import type { RepairLog } from './summary.js';

export async function trim(source: Source, end: 'head' | 'tail', log: RepairLog, write: Write): Promise<void> {
  const reader = new StreamReader(source);
  let gaps: Gap[] = [];
  let open: Gap | undefined;
  let frameSeconds = 0;
  await reader.readAll((item) => {
    // A wrapper's bytes can lie inside a gap, and go with it.
    if (open && item.kind !== 'event') gaps.push({ ...open, length: item.offset - open.offset });
    if (item.kind !== 'event') open = item.kind === 'gap' && (end === 'tail' || item.index === 0) ? item : undefined;
    if (item.kind === 'frame' && (end === 'tail' || item.index === 0)) frameSeconds = item.duration;
    if (item.kind === 'frame' && end === 'tail' && gaps.length) gaps = [];
  });
  if (open) gaps.push({ ...open, length: reader.info.bytes - open.offset });
  for (const gap of gaps) {
    const isFrame = gap.code === 'truncated-frame';
    log.cut(gap.code, isFrame ? 'dropped' : 'removed', gap, detailsOf(gap));
    log.framesDropped += Number(isFrame);
    log.secondsLost += Number(isFrame) * frameSeconds;
  }
  await copyPatched(source, write, gaps);
}
