import type { Check } from '../check.js';
import type { Reception } from '../report.js';

/** Measures how well a DAB+ capture was received. */
export function checkReception(): Check {
  let counts: Reception | undefined;
  /** A super frame without a header is taken to have had as many access units as the last one. */
  let units = 0;
  return {
    addOther(item) {
      if (item.kind !== 'group' || !item.correction) return;
      const { seconds, frames, intactFrames, correctedBytes, isWhole } = item.correction;
      const subchannelBitrate = Math.round((8 * item.length) / seconds);
      counts ??= { subchannelBitrate, superFrames: 0, correctedBytes: 0, uncorrectableSuperFrames: 0, lostUnits: 0 };
      units = frames || units;
      counts.superFrames++;
      counts.correctedBytes += correctedBytes;
      if (isWhole) return;
      counts.uncorrectableSuperFrames++;
      counts.lostUnits += units - intactFrames;
    },
    report({ facts, context }) {
      if (counts) facts.reception = context.reception = { ...counts };
    },
  };
}
