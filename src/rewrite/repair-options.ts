import type { Profile } from '../aac/config.js';

export interface RepairOptions {
  /** The input's name, for the summary. */
  name?: string | undefined;
  /** Trim this end, and leave all else as it is. */
  only?: 'head' | 'tail' | undefined;
  /** Put a silent frame in each lost frame's place. */
  conceal?: boolean | undefined;
  stripTags?: boolean | undefined;
  /** Write this core rate into the headers. */
  sampleRate?: number | undefined;
  profile?: Profile | undefined;
  /** Go on even if more than half of the frames would be dropped. */
  allowLoss?: boolean | undefined;
  /** Keep frames that parse but whose CRC mismatch has no explanation, without their CRC. */
  keepUnexplained?: boolean | undefined;
  /** Keep every location in the summary, not only the first 100. */
  all?: boolean | undefined;
}
