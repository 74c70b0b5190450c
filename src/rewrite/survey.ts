// The survey is a repair's first pass, which finds the causes that only the whole stream can show.

import type { AudioConfig } from '../aac/config.js';
import { type Diagnosis, diagnose } from '../diagnose/diagnosis.js';
import type { FindingContext } from '../diagnose/findings/wording.js';
import type { Report } from '../diagnose/report.js';
import { isConfigCode } from '../framings/config-claims.js';
import type { Target } from '../framings/framing.js';
import type { Source } from '../items/source.js';
import { type Setup, Setups } from '../playout/setups.js';
import { DamagedFrames } from '../read/damaged-frames.js';
import { PLAYABLE_FRAMINGS, playableFramingOf } from '../read/formats.js';
import type { StreamInfo } from '../read/info.js';
import { open, readEach } from '../read/open.js';
import type { Task } from '../read/task.js';

export interface Survey {
  report: Report;
  diagnosis: Diagnosis;
  /** This is what the report's findings rest on. */
  context: FindingContext;
  info: StreamInfo;
  /** The audio of a container comes out in this framing. A plain stream has one only if its own cannot signal the true config. */
  target: Target | undefined;
  /** The frames declare their own rate and profile, in a way that lets others be written. */
  canRestate: boolean;
  /** This many frames are missing after the last that is there, as where a download stopped early. */
  missingAtEnd: number;
  /** Frames come before the container's first timestamp, as in a capture that starts inside a packet. Players skip them. */
  opensUntimed: boolean;
  setups: readonly Setup[];
  /** Says whether the second pass can trust this frame's header, and need not parse its payload. */
  isPlain(index: number): boolean;
}

export async function survey(source: Source, task: Task, name: string): Promise<Survey> {
  const diagnosis = diagnose(open(source, task), { name });
  let candidates: readonly Target[] = PLAYABLE_FRAMINGS;
  let config: AudioConfig | undefined;
  let missingAtEnd = 0;
  let canRestate = true;
  let firstTimed: number | undefined;
  const setups = new Setups();
  const damaged = new DamagedFrames();
  await readEach(diagnosis, (item) => {
    if (item.kind === 'frame' && item.config !== config) {
      config = item.config;
      canRestate &&= !config.stored;
      candidates = candidates.filter(({ writer }) => !writer.obstacle(item.config));
    }
    missingAtEnd = (item.kind === 'frame' ? 0 : missingAtEnd) + (item.missing?.frames ?? 0);
    if (item.kind === 'frame') setups.add(item);
    if (item.kind === 'frame' && item.timestamp !== undefined) firstTimed ??= item.index;
    damaged.add(item);
  });
  const report = await diagnosis.finish();
  const own = playableFramingOf(diagnosis.info);
  const outgrowsOwn = own && !candidates.includes(own) && report.findings.some(({ code }) => isConfigCode(code));
  return {
    report,
    diagnosis,
    context: diagnosis.draft().context,
    info: diagnosis.info,
    target: outgrowsOwn ? candidates[0] : diagnosis.info.container && (own ?? candidates[0]),
    canRestate: canRestate && own !== undefined,
    missingAtEnd,
    opensUntimed: diagnosis.info.container !== undefined && Boolean(firstTimed),
    setups: setups.list,
    isPlain: (index) => damaged.isPlain(index),
  };
}
