import type { Check, CheckSetup } from '../../diagnose/check.js';
import type { Levels } from '../../diagnose/report.js';
import { locationOf } from '../../diagnose/tally.js';
import type { FindingCode } from '../../items/finding-code.js';
import { playout } from '../../playout/playout.js';
import { ListeningPolicy } from '../listening-policy.js';
import { SoundWriter } from '../sound-writer.js';
import { Meter } from './meter.js';
import type { SoundFault } from './stretches.js';

/** Plays the stream out as the frames come, and measures what a listener would hear. */
export function checkLevels({ raise, limit, info }: CheckSetup): Check {
  /** A fault is raised as it begins, so the report takes its final words from here. */
  const listed = new Map<FindingCode, SoundFault[]>();
  const meter = new Meter((fault) => {
    const faults = listed.get(fault.code) ?? [];
    if (faults.length < limit) listed.set(fault.code, faults).get(fault.code)?.push(fault);
    raise(fault.code, fault.place, { detail: fault.detail });
  });
  const policy = new ListeningPolicy();
  const writer = new SoundWriter(info);
  const measure = (): void => {
    for (let samples = writer.take(); samples; samples = writer.take()) meter.add(samples);
  };
  let referenceLevel: number | undefined;
  let levels: Levels | undefined;
  const stage = playout(policy, (played) => {
    referenceLevel ??= played.frames[0]?.blocks?.[0]?.referenceLevel;
    writer.add(played);
    measure();
  });
  return {
    addFrame(frame) {
      policy.note(frame);
      stage.add(frame);
    },
    addOther: (item) => stage.add(item),
    finish() {
      stage.flush();
      writer.flush();
      measure();
      const { channels, ...measured } = meter.finish();
      levels = { ...measured, ...(referenceLevel !== undefined && { referenceLevel }), channels };
    },
    report({ facts, tallies }) {
      if (levels) facts.levels = levels;
      for (const [code, faults] of listed) {
        const locations = faults.map(({ place, detail }) => locationOf(place, { detail }));
        tallies.set(code, { ...tallies.get(code)!, locations });
      }
    },
  };
}
