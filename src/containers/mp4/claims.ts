import { claimOf, type StatedClaim } from '../../items/claim.js';
import { entryFields } from './audio-tracks.js';
import { boxAt } from './boxes.js';
import { averageBitrate } from './esds.js';
import { timesOf, traksOf } from './headers.js';
import type { Movie } from './movie.js';

// This file lists what the headers of an MP4 file state about a track.

const SAMPLE_ENTRY = 'sample entry';
/** In this version, QuickTime fills the fields for the rate and the channels with constants. */
const QUICKTIME_V2 = 2;
const MAX_ENTRY_RATE = 0xffff;

export function movieClaims(movie: Movie): StatedClaim[] {
  // The headers of a fragmented file are written before its length is known.
  return [...(movie.layout.isFragmented ? [] : lengthClaims(movie)), ...entryClaims(movie)];
}

function lengthClaims({ layout: { file }, moov, track }: Movie): StatedClaim[] {
  const covers = traksOf(file, moov).length > 1 ? 'more' : undefined;
  return [
    ...claimOf('duration', 'mdhd', timesOf(file, boxAt(file, track.trak, 'mdia/mdhd')).seconds),
    ...claimOf('duration', 'mvhd', timesOf(file, boxAt(file, moov, 'mvhd')).seconds, { covers }),
  ];
}

function entryClaims({ layout: { file }, track }: Movie): StatedClaim[] {
  const stsd = boxAt(file, track.table, 'stsd');
  const entry = stsd && boxAt(file, { body: stsd.body + 8, end: stsd.end }, 'mp4a');
  if (!entry) return [];
  const { version, channels, sampleRate, esds } = entryFields(file, entry);
  const bitrate =
    track.entries.length === 1 ? claimOf('bitrate', 'avgBitrate', esds && averageBitrate(file, esds)) : [];
  if (version === QUICKTIME_V2) return bitrate;
  return [
    ...claimOf('sampleRate', SAMPLE_ENTRY, sampleRate, { limit: MAX_ENTRY_RATE }),
    ...claimOf('channels', SAMPLE_ENTRY, channels, { isDefault: channels === 2 }),
    ...bitrate,
  ];
}
