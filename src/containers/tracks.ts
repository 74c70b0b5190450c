// This file describes the audio tracks of a container, and chooses among them.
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
  /** An HLS master playlist describes the track with these words. In a capture, they give its endpoints. */
  name?: string;
}

export interface TrackList {
  tracks: Track[];
  hasVideo: boolean;
  /** The samples are listed in fragments, and not in one index. */
  isFragmented?: boolean;
  /** These count the container's own CRCs, as far as they have been verified. */
  crcs?: { ok: number; mismatch: number };
}

export const AAC = 'AAC';

export function noSuchTrack(found: readonly Pick<Track, 'codec'>[], wanted: number): AacscopeError {
  const all = list(
    found.map(({ codec }, track) => `${track} (${codec})`),
    'and',
  );
  return new AacscopeError('usage', `--track ${wanted} is no AAC track. The audio tracks are ${all}.`);
}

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
  if (wanted !== undefined) throw noSuchTrack(found, wanted);
  const codecs = list([...new Set(found.map(({ codec }) => codec))], 'and');
  throw new AacscopeError(
    'not-aac',
    `This is ${container} with ${codecs} audio, not AAC. Open it with a tool for that codec, such as ffprobe.`,
  );
}
