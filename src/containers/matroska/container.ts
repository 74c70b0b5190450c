// This file recognises Matroska, of which WebM is a subset, and chooses its track.
import { spells } from '../../bits/bytes.js';
import type { Reader } from '../../items/byte-window.js';
import { AacscopeError } from '../../text/error.js';
import type { Container, ContainerInput, Demuxer } from '../container.js';
import { probeHead } from '../probe-head.js';
import { chooseTrack } from '../tracks.js';
import { MatroskaDemuxer } from './demuxer.js';
import { findElements, ID } from './ebml.js';
import { readMetadata } from './metadata.js';
import { type AudioTrack, type TrackEntries, trackEntries } from './track-entries.js';

/** This is the ID of the EBML header, as it is stored. */
const SIGNATURE = '\x1a\x45\xdf\xa3';

export const MATROSKA: Container<'matroska', 'unit'> = {
  id: 'matroska',
  name: 'Matroska',
  extension: '.mka',
  playsAs: ['.mka', '.mkv', '.webm'],
  packets: 'unit',
  isIndexed: false,
  showsIn: (head) => spells(head, 0, SIGNATURE),
  open,
};

function* open({ input, head, track, measureAppended }: ContainerInput): Reader<Demuxer | undefined> {
  if (!MATROSKA.showsIn(head)) return undefined;
  const found = yield* probeHead(input, head, findTracks, (result) => result !== undefined);
  // Without its track list, the file is left to carving.
  if (!found) return undefined;
  const { bytes, entries } = found;
  const { chosen, tracks } = chooseTrack(entries.audio, track, 'a Matroska or WebM file');
  refuseEncoded(chosen);
  return {
    tracks,
    hasVideo: entries.hasVideo,
    metadata: { ...readMetadata(bytes), priming: chosen.codecDelay || undefined },
    demux: (elements, output) => new MatroskaDemuxer(elements, output, bytes, entries, chosen, measureAppended).demux(),
  };
}

function findTracks(bytes: Uint8Array): { bytes: Uint8Array; entries: TrackEntries } | undefined {
  const lists = findElements(bytes, ID.Tracks).map((tracks) => trackEntries(bytes, tracks));
  const entries = lists.find(({ numbers }) => numbers.size > 0);
  return entries && { bytes, entries };
}

function refuseEncoded({ encoding }: AudioTrack): void {
  if (encoding === 'encrypted')
    throw new AacscopeError(
      'encrypted',
      'The AAC track of this Matroska file is encrypted, not damaged. Get it through a player that has the key.',
    );
  if (encoding === 'compressed')
    throw new AacscopeError(
      'unsupported',
      'The AAC track of this Matroska file is compressed a second time, as with zlib. Take it out first: ffmpeg -i <file> -vn -c:a copy out.aac',
    );
}
