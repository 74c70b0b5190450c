// This file says what one frame shows of the decoded audio.

import type { AudioProperties } from '../aac/audio-properties.js';
import { channelCount, programSpeakers } from '../aac/channels.js';
import { type FrameContent, walksCleanly } from './item.js';

/** Returns the audio properties that one frame shows. */
export function audioPropertiesOf(frame: FrameContent): AudioProperties {
  const { config } = frame;
  const block = walksCleanly(frame) ? frame.blocks?.[0] : undefined;
  const sbrWithHeader = block?.sbr?.[0]?.header && block.sbr[0];
  return {
    config,
    coreChannels:
      block?.channels ??
      config.usac?.coreChannels ??
      (channelCount(config.channelConfiguration) || (config.program && programSpeakers(config.program).length)),
    // A silent block may stand in for a lost one, and then has no SBR data whatever the stream has.
    sbr:
      config.sbr || config.ldSbr !== undefined || block?.sbr !== undefined || (block?.hasSpectrum ? false : undefined),
    ps: config.ps || (sbrWithHeader ? sbrWithHeader.hasPs && block?.channels === 1 : undefined),
    crossover: sbrWithHeader?.header?.crossover,
    program: block?.program ?? config.program,
  };
}
