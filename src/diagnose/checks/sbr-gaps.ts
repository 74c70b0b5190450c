// This file finds frames without SBR data between frames that have it. Each is sound by itself, but a decoder turns the
// treble off there, and leaves it off until the next SBR header.
import type { AudioConfig } from '../../aac/config.js';
import { type Place, walksCleanly } from '../../items/item.js';
import type { Check, CheckSetup } from '../check.js';
import { MIN_TOOL_FRAMES } from './segments.js';

export const NO_SBR_DATA = 'it has no SBR data';

/** Memory must not grow with a run of silent frames, so a longer one is not taken for a gap. */
const MAX_GAP_FRAMES = 4096;

export function checkSbrGaps({ raise }: CheckSetup): Check {
  /** This is the configuration of the last frame with SBR data, while a gap may follow it. */
  let last: AudioConfig | undefined;
  let gap: Place[] = [];
  let audibleFrames = 0;
  const restart = (config: AudioConfig | undefined): void => {
    last = config;
    if (gap.length > 0) gap = [];
    audibleFrames = 0;
  };
  return {
    addFrame(frame) {
      const { config, blocks } = frame;
      if (!last && !blocks?.[0]?.sbr) return;
      // What a damaged frame lacks is a symptom.
      if (!blocks || !walksCleanly(frame) || frame.crcStatus === 'mismatch') return;
      const continues =
        config.sampleRate === last?.sampleRate && config.channelConfiguration === last.channelConfiguration;
      if (blocks.every(({ sbr }) => sbr)) {
        if (continues) for (const place of gap) raise('damaged-sbr', place, { detail: NO_SBR_DATA });
        return restart(config);
      }
      const { index, offset, length, time, mediaSegment, packet } = frame;
      gap.push({ index, offset, length, time, mediaSegment, packet });
      if (blocks.some(({ hasSpectrum }) => hasSpectrum)) audibleFrames++;
      // A longer run of audio without SBR is a change of configuration, and is reported as one.
      if (!continues || audibleFrames >= MIN_TOOL_FRAMES || gap.length > MAX_GAP_FRAMES) restart(undefined);
    },
  };
}
