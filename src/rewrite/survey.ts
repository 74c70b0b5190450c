// The survey is a repair's first pass, which finds the causes that only the whole stream can show.

import type { AudioConfig } from '../aac/config.js';
import { Diagnosis } from '../diagnose/diagnosis.js';
import type { Report } from '../diagnose/report.js';
import type { Target } from '../framings/framing.js';
import type { Source } from '../items/source.js';
import { PLAYABLE_FRAMINGS } from '../read/formats.js';
import type { StreamInfo } from '../read/info.js';
import { StreamReader } from '../read/stream-reader.js';

export interface Survey {
  report: Report;
  diagnosis: Diagnosis;
  info: StreamInfo;
  /** The audio of a container comes out in this framing. It is undefined for a plain stream, which keeps its own. */
  target: Target | undefined;
  /** Says whether the second pass can trust this frame's header, and need not parse its payload. */
  isPlain(index: number): boolean;
}

/** Damage is remembered per page of 2 ** PAGE_BITS frames, which keeps the memory for days of audio small. */
const PAGE_BITS = 2;

export async function survey(source: Source, name: string): Promise<Survey> {
  const reader = new StreamReader(source);
  const diagnosis = new Diagnosis({ name });
  let candidates: readonly Target[] = PLAYABLE_FRAMINGS;
  let config: AudioConfig | undefined;
  let damagedPages = new Uint8Array(1024);
  const markDamaged = (index: number): void => {
    const page = index >>> PAGE_BITS;
    if (page >= damagedPages.length)
      damagedPages = Uint8Array.from({ length: 2 * page }, (_, at) => damagedPages[at] ?? 0);
    damagedPages[page] = 1;
  };
  await reader.readAll((item) => {
    diagnosis.add(item);
    if (item.kind === 'frame' && item.config !== config) {
      config = item.config;
      candidates = candidates.filter(({ writer }) => !writer.obstacle(item.config));
    }
    const isDamage =
      item.kind === 'frame' ? item.problems.length > 0 : item.kind === 'gap' || item.code === 'lost-packets';
    if (!isDamage) return;
    // A frame's CRC may lie with a neighbour.
    for (let index = Math.max(0, item.index - 1); index <= item.index + 1; index++) markDamaged(index);
  });
  const own = PLAYABLE_FRAMINGS.find((framing) => framing === reader.info.framing);
  return {
    report: diagnosis.finish(reader.info),
    diagnosis,
    info: reader.info,
    target: reader.info.container && (own ?? candidates[0]),
    isPlain: (index) => !damagedPages[index >>> PAGE_BITS],
  };
}
