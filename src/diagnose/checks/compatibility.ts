import { AAC_LC, AAC_SSR, hasElementIds } from '../../aac/config.js';
import { objectTypeName } from '../../aac/names.js';
import { hasProblem, walksCleanly } from '../../items/item.js';
import type { Check, CheckSetup } from '../check.js';
import { Tallies } from '../tally.js';

/** Raises what the standard allows but players stumble over. */
export function checkCompatibility({ raise }: CheckSetup): Check {
  /** These two hold the frames that declare Main, SSR or LTP, by object type, and the types whose tools did occur. */
  const declared = new Tallies<number>(1);
  const used = new Set<number>();
  let hasProgram = false;
  let hasProfile = false;
  return {
    addFrame(frame) {
      if (!walksCleanly(frame)) return;
      const { config, blocks = [] } = frame;
      if (frame.blockCount > 1 && !hasProblem(frame, 'merged-frames')) raise('multi-block', frame);
      const needsProgram = config.channelConfiguration === 0 && !config.program;
      hasProgram = needsProgram && (hasProgram || blocks.some((block) => block.program));
      if (needsProgram && !hasProgram) raise('missing-pce', frame);
      if (config.objectType === AAC_LC || !hasElementIds(config) || frame.crcStatus === 'mismatch') return;
      hasProfile ||= 'profile' in frame.header;
      declared.add(config.objectType, frame, { detail: objectTypeName(config.objectType) });
      if (blocks.some((block) => block.usesProfileTools)) used.add(config.objectType);
    },
    report({ tallies }) {
      for (const [objectType, tally] of declared.byKey) {
        if (used.has(objectType)) continue;
        tallies.set('unused-profile', tally);
        // The profile of SSR is the object type of LC, and only a header has a profile.
        if (objectType === AAC_SSR && hasProfile) tallies.set('wrong-profile', tally);
      }
    },
  };
}
