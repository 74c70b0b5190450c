// Repair's first reading, which settles the causes that only the whole stream can show.

import { Diagnosis } from '../diagnose/diagnosis.js';
import type { Report } from '../diagnose/report.js';
import type { StreamInfo } from '../stream/info.js';
import { StreamReader } from '../stream/read.js';
import type { Source } from '../stream/source.js';
import { adtsObstacle } from './adts-frame.js';

export interface Survey {
  report: Report;
  diagnosis: Diagnosis;
  info: StreamInfo;
  /** Every frame could be put into ADTS. */
  fitsAdts: boolean;
  /** Whether the second reading can take this frame at its header's word. */
  isPlain(index: number): boolean;
}

/** Trouble is remembered for pages of this many frames, which keeps the memory for days of audio small. */
const PAGE_BITS = 2;

export async function survey(source: Source, name: string): Promise<Survey> {
  const reader = new StreamReader(source);
  const diagnosis = new Diagnosis({ name });
  let fitsAdts = true;
  let marks = new Uint8Array(1024);
  const mark = (index: number): void => {
    const page = index >>> PAGE_BITS;
    if (page >= marks.length) marks = Uint8Array.from({ length: 2 * page }, (_, at) => marks[at] ?? 0);
    marks[page] = 1;
  };
  await reader.readAll((item) => {
    diagnosis.add(item);
    if (item.kind === 'frame' && item.context.format === 'mp4') fitsAdts &&= !adtsObstacle(item.config);
    if (item.kind === 'frame' ? item.problems.length === 0 : item.kind !== 'gap' && item.code !== 'lost-packets')
      return;
    // A frame's CRC may lie with a neighbour.
    for (let index = Math.max(0, item.index - 1); index <= item.index + 1; index++) mark(index);
  });
  return {
    report: diagnosis.finish(reader.info),
    diagnosis,
    info: reader.info,
    fitsAdts,
    isPlain: (index) => !marks[index >>> PAGE_BITS],
  };
}
