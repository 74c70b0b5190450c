import type { Profile } from '../aac/config.js';
import type { ConcealMethod } from '../playout/played.js';

export interface RepairOptions {
  /** The input goes by this name in the summary. */
  name?: string | undefined;
  /** The output gets this format. By default a stream keeps its framing, and an MP4 file with no index becomes M4A. */
  to?: 'adts' | 'loas' | 'm4a' | undefined;
  /** If this is set, an MP4 file is mended where it lies, so that its video and tags stay as they are. */
  keepContainer?: boolean | undefined;
  /** The repair trims only this end, and leaves all else as it is. */
  only?: 'head' | 'tail' | undefined;
  /** If this is set, a stand-in takes each lost frame's place. */
  conceal?: boolean | undefined;
  /**
   * This chooses the stand-in, and implies `conceal`. `repeat`, the default, fades the last good frame out. `estimate`
   * first tries to undo one flipped bit, and repeats where it cannot.
   */
  concealWith?: ConcealMethod | undefined;
  stripTags?: boolean | undefined;
  /** If this is set, a container's tags, cover and chapters go into ADTS as ID3v2. */
  keepTags?: boolean | undefined;
  /** The repair writes this core sample rate into the headers. */
  sampleRate?: number | undefined;
  profile?: Profile | undefined;
  /** If this is set, the repair goes on even if more than half of the frames would be lost. */
  allowLoss?: boolean | undefined;
  /** If this is set, frames that parse but have an unexplained CRC mismatch are kept, without their CRC. */
  keepUnexplained?: boolean | undefined;
  /** If this is set, the summary keeps every location, not only the first 100. */
  all?: boolean | undefined;
}

export function concealMethodOf({ conceal, concealWith }: RepairOptions): ConcealMethod | undefined {
  return concealWith ?? (conceal ? 'repeat' : undefined);
}
