// This file recognises Matroska, of which WebM is a subset, and chooses its track.
import { spells } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import { CHUNK_BYTES, type RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { unwrapped } from '../../wrappers/wrapper.js';
import type { Container, ContainerInput, Demuxer } from '../container.js';
import { probeHead } from '../probe-head.js';
import { chooseTrack } from '../tracks.js';
import { MatroskaDemuxer } from './demuxer.js';
import { findElements, ID } from './ebml.js';
import { MetadataReader } from './metadata.js';
import { seekHeadIn, soughtTracks } from './seek.js';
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
  loadDescription: () => import('./describe.js'),
  open,
};

/** The Tracks lie in these bytes. If those are not the head, they start at `offset` and the `file` had to be opened. */
interface FoundTracks {
  bytes: Uint8Array;
  entries: TrackEntries;
  offset?: number;
  file?: RandomAccess;
}

function* open(given: ContainerInput): Reader<Demuxer | undefined> {
  const { input, head, track, measureAppended } = given;
  if (!MATROSKA.showsIn(head)) return undefined;
  const start = input.offset;
  const found =
    (yield* seekTracks(given)) ?? (yield* probeHead(input, head, findTracks, (result) => result !== undefined));
  // Without its track list, the file is left to carving.
  if (!found) return undefined;
  const { chosen, tracks } = chooseTrack(found.entries.audio, track, 'a Matroska or WebM file');
  refuseEncoded(chosen);
  const { file, offset, bytes, entries } = found;
  const crcs = { ok: 0, mismatch: 0 };
  const reader = new MetadataReader(chosen, entries);
  const demux: Demuxer['demux'] = (elements, output) =>
    new MatroskaDemuxer(
      elements,
      output,
      { bytes, offset, entries, track: chosen, crcs, reader },
      measureAppended,
    ).demux();
  return {
    tracks,
    hasVideo: entries.video !== undefined,
    crcs,
    metadata: reader.metadata,
    demux: file
      ? (rest, output) =>
          unwrapped(
            rest,
            (_, again) => copyFile(file, start, again),
            (again) => demux(again, output),
          )
      : demux,
  };
}

function* seekTracks({ input, head, randomAccess }: ContainerInput): Reader<FoundTracks | undefined> {
  const place = seekHeadIn(head);
  if (!place) return undefined;
  const start = input.offset;
  let needsFile = false;
  const near = soughtTracks(head, place, (position, length) => {
    needsFile ||= position >= head.length && !input.closed;
    return input.peek(position + length).subarray(position);
  });
  const file = !near && needsFile ? yield* randomAccess() : undefined;
  const sought = file
    ? yield* fetching(() => soughtTracks(head, place, (at, length) => file.read(start + at, length)))
    : near;
  const found = sought ? findTracks(sought.bytes) : file && findTracks(head);
  if (file && !found)
    throw new AacscopeError(
      'no-index',
      'This Matroska file has its track list at its end, which is cut or damaged. Get the file again.',
    );
  return found && { ...found, ...(sought && { offset: start + sought.position }), ...(file && { file }) };
}

function* copyFile(file: RandomAccess, start: number, output: ByteWindow): Reader {
  for (let at = start; at < file.size; at += CHUNK_BYTES) {
    output.write(yield* fetching(() => file.read(at, CHUNK_BYTES)), at);
    yield;
  }
}

function findTracks(bytes: Uint8Array): FoundTracks | undefined {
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
