// The survey is a repair's first pass, which finds the causes that only the whole stream can show.

import type { AudioConfig } from '../aac/config.js';
import { type Diagnosis, diagnose } from '../diagnose/diagnosis.js';
import type { Report } from '../diagnose/report.js';
import type { Target } from '../framings/framing.js';
import { isConfigCode } from '../framings/true-config.js';
import type { Source } from '../items/source.js';
import { type Setup, Setups } from '../playout/setups.js';
import { DamagedFrames } from '../read/damaged-frames.js';
import { PLAYABLE_FRAMINGS } from '../read/formats.js';
import type { StreamInfo } from '../read/info.js';
import { open, readEach } from '../read/open.js';
import type { Task } from '../read/task.js';

export interface Survey {
  report: Report;
  diagnosis: Diagnosis;
  info: StreamInfo;
  /** The audio of a container comes out in this framing. A plain stream has one only if its own cannot signal the true config. */
  target: Target | undefined;
  /** Some config holds what a header cannot say: a layout, or SBR that does not double the rate. */
  needsWholeConfig: boolean;
  /** This many frames are missing after the last that is there, as where a download stopped early. */
  missingAtEnd: number;
  setups: readonly Setup[];
  /** Says whether the second pass can trust this frame's header, and need not parse its payload. */
  isPlain(index: number): boolean;
}

export async function survey(source: Source, task: Task, name: string): Promise<Survey> {
  const diagnosis = diagnose(open(source, task), { name });
  let candidates: readonly Target[] = PLAYABLE_FRAMINGS;
  let config: AudioConfig | undefined;
  let missingAtEnd = 0;
  let needsWholeConfig = false;
  const setups = new Setups();
  const damaged = new DamagedFrames();
  await readEach(diagnosis, (item) => {
    if (item.kind === 'frame' && item.config !== config) {
      config = item.config;
      needsWholeConfig ||= config.program !== undefined || config.outputSampleRate === config.sampleRate;
      candidates = candidates.filter(({ writer }) => !writer.obstacle(item.config));
    }
    missingAtEnd = (item.kind === 'frame' ? 0 : missingAtEnd) + (item.missing?.frames ?? 0);
    if (item.kind === 'frame') setups.add(item);
    damaged.add(item);
  });
  const report = await diagnosis.finish();
  const own = PLAYABLE_FRAMINGS.find((framing) => framing === diagnosis.info.framing);
  const outgrowsOwn = own && !candidates.includes(own) && report.findings.some(({ code }) => isConfigCode(code));
  return {
    report,
    diagnosis,
    info: diagnosis.info,
    target: outgrowsOwn ? candidates[0] : diagnosis.info.container && (own ?? candidates[0]),
    needsWholeConfig,
    missingAtEnd,
    setups: setups.list,
    isPlain: (index) => damaged.isPlain(index),
  };
}
