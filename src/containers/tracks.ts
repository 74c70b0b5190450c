// This file describes the audio tracks of a container, and chooses among them.
import type { InferredConfig } from '../aac/config/infer-config.js';
import { AacscopeError } from '../text/error.js';
import { list } from '../text/words.js';

export interface Track {
  /** This number counts the audio tracks from 0. */
  track: number;
  /** This is the PID in MPEG-TS, or the track's own number in another container. */
  id: number;
  /** This is `AAC`, or the name of another codec. */
  codec: string;
  selected: boolean;
  /** An HLS master playlist describes the track with these words. */
  name?: string;
}

/** Nothing but a hint gave this core sample rate. */
export interface RateGuess {
  sampleRate: number;
  /** The audio also decodes at these rates, the likeliest first. */
  others: number[];
  /** These words say what speaks for the rate, as in "gives a usual bitrate". */
  reason: string;
  hasSbr: boolean;
}

export interface TrackList {
  tracks: Track[];
  hasVideo: boolean;
  /** The samples are listed in fragments, and not in one index. */
  isFragmented?: boolean;
  rateGuess?: RateGuess | undefined;
}

/** Describes the guess in a config that was inferred for a track. */
export function rateGuessOf({ config: { sampleRate, sbr = false }, sampleRates }: InferredConfig): RateGuess {
  const distance = (rate: number): number => Math.abs(rate - sampleRate);
  const others = sampleRates.filter((rate) => rate !== sampleRate).sort((a, b) => distance(a) - distance(b));
  return { sampleRate, others, reason: 'is the likeliest', hasSbr: sbr };
}

export const AAC = 'AAC';

/**
 * Chooses the first AAC track, and a preferred one if there is any. `wanted` gives another's number or, failing that, its id.
 */
export function chooseTrack<Found extends Pick<Track, 'id' | 'codec'>>(
  found: readonly Found[],
  wanted: number | undefined,
  container: string,
  isPreferred: (track: Found) => boolean = () => true,
): { chosen: Found; tracks: Track[] } {
  const aac = found.filter(({ codec }) => codec === AAC);
  const chosen =
    wanted === undefined ? (aac.find(isPreferred) ?? aac[0]) : (found[wanted] ?? found.find(({ id }) => id === wanted));
  if (chosen?.codec === AAC) {
    return {
      chosen,
      tracks: found.map((entry, track) => ({ track, id: entry.id, codec: entry.codec, selected: entry === chosen })),
    };
  }
  if (found.length === 0)
    throw new AacscopeError('not-aac', `This is ${container} with no audio track. Try ffprobe on it.`);
  if (wanted !== undefined) {
    const all = list(
      found.map(({ codec }, track) => `${track} (${codec})`),
      'and',
    );
    throw new AacscopeError('usage', `--track ${wanted} is no AAC track. The audio tracks are ${all}.`);
  }
  const codecs = list([...new Set(found.map(({ codec }) => codec))], 'and');
  throw new AacscopeError(
    'not-aac',
    `This is ${container} with ${codecs} audio, not AAC. Open it with a tool for that codec, such as ffprobe.`,
  );
}
