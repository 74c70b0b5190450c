import type { TrackList } from '../containers/tracks.js';
import type { Framing } from '../framings/framing.js';
import type { Excerpt } from '../items/excerpt.js';
import type { Metadata } from '../items/metadata.js';
import type { Playlist } from '../items/playlist.js';
import type { ReadMode, ReadOptions } from '../items/read-options.js';
import type { Pasted } from '../text/pasted/read-pasted.js';
import type { Format, WrapperName } from './formats.js';

/** This is what a reading has learnt about the stream as a whole. */
export interface StreamInfo {
  format: Format;
  wrappers: WrapperName[];
  /** The frames are in this framing. Until it is detected, it is the one that is searched for by default. */
  framing: Framing;
  /** This many bytes of the input have been read so far. */
  bytes: number;
  /** These are the tracks of the container, if there is one. */
  container?: TrackList;
  /** This is what the container says about the audio. */
  metadata?: Metadata | undefined;
  /** This is there if the input is a capture of packets. */
  capture?: Excerpt;
  /** These are the renditions of an HLS master playlist, or the streams of a capture, which replace the tracks inside them. */
  renditions?: TrackList['tracks'] | undefined;
  /** The input is the segments of this playlist or manifest, whose statements are here too. */
  playlist?: Playlist;
  station?: string;

  /** The input is text that spells these bytes. */
  pasted?: Pasted;
  /** The input is read with these options, and in this mode. */
  options?: ReadOptions | undefined;
  mode: ReadMode;
}
