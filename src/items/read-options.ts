import type { Profile } from '../aac/config.js';

/** What content alone cannot settle. */
export interface ReadOptions {
  /** The audio track of a container, counted from 0. */
  track?: number | undefined;
  /** The input is bare blocks, which have no signature. They need `sampleRate`, and `profile` unless that is LC. */
  from?: 'raw' | undefined;
  sampleRate?: number | undefined;
  profile?: Profile | undefined;
  /** Stop after this many seconds of audio. */
  duration?: number | undefined;
}

/** How one reading is to be done. */
export interface ReadMode {
  /** Frames for which this holds are taken at their header's word, where the headers chain. */
  skipWalk?: (index: number) => boolean;
  /** Someone is watching, so do not wait for a whole head that is slow to come. */
  isWatched?: boolean;
  /** The input is a live stream, which was joined at an arbitrary byte. */
  isLive?: boolean;
}
