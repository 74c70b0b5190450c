import type { AudioConfig, Profile } from '../aac/config.js';

/** Read options settle what cannot be detected from the content. */
export interface ReadOptions {
  /** This selects the audio track of a container, counted from 0. */
  track?: number | undefined;
  /** The input is bare blocks, which have no signature. They need `config`, or `sampleRate` and `profile`. */
  from?: 'raw' | undefined;
  /** These bytes are the true AudioSpecificConfig, which holds over whatever the input says or lacks. */
  config?: Uint8Array | undefined;
  /** This is the text of the session description (SDP) for a capture, which holds over any that the capture has. */
  sdp?: string | undefined;
  /** Suggested commands give this name to the file of that description. */
  sdpName?: string | undefined;
  /** This is the core rate of an input that does not say it, or says it wrongly in a container. */
  sampleRate?: number | undefined;
  profile?: Profile | undefined;
  /** Reading stops after this many seconds of audio. */
  duration?: number | undefined;
}

/** A read mode tunes one pass over the input for the command that makes it. */
export interface ReadMode {
  /** Says which frames need no parsing of their payload, provided that each header leads to the next. */
  skipWalk?: (index: number) => boolean;
  /** The user has asked for the headers alone, so no frame shows its payload unless the reading needed it. */
  isHeadersOnly?: boolean | undefined;
  /** A user is watching, so detection does not wait for all the first bytes if they are slow to come. */
  isWatched?: boolean;
  /** Each frame is printed or handed on as it comes, so an input that may be live is not waited for either. */
  isPrinted?: boolean;
  /** Only a verdict is wanted, and none can be given on a container that is known but not read. */
  isJudged?: boolean;
  /** The input is a live stream, which was joined at an arbitrary byte. */
  isLive?: boolean;
  /** These two are what the read options state about the audio. */
  trueConfig?: AudioConfig | undefined;
  sampleRate?: number | undefined;
}
