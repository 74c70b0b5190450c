import { walksCleanly } from '../../items/item.js';
import { rounded } from '../../text/numbers.js';
import type { Check } from '../check.js';

/** Sums the frames, and notes the encoder that made them. */
export function checkLength(): Check {
  let [frameCount, blockCount, frameBytes, duration] = [0, 0, 0, 0];
  let encoder: string | undefined;
  return {
    addFrame(frame) {
      frameCount++;
      blockCount += frame.blockCount;
      frameBytes += frame.length;
      duration = frame.time + frame.duration;
      if (!encoder && frame.blocks?.[0]?.encoder && walksCleanly(frame)) encoder = frame.blocks[0].encoder;
    },
    addOther(item) {
      if (item.kind === 'group' && item.correction?.frames === 0) duration = item.time + item.correction.seconds;
    },
    report({ facts }) {
      const bitrate = duration && Math.round((8 * frameBytes) / duration);
      Object.assign(facts, { frameCount, blockCount, duration: rounded(duration, 6), bitrate }, encoder && { encoder });
    },
  };
}
