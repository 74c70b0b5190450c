// This file turns the AAC track of an MP4 file into packets. The index may come last, so it needs random access.

import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { ReadOptions } from '../../items/read-options.js';
import { CHUNK_BYTES, type RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { carveMp4 } from '../carving/carve.js';
import type { Demuxer } from '../container.js';
import { type Layout, layoutAt } from './layout.js';
import { readMetadata, tagBefore } from './metadata.js';
import { continues, type Movie, openMovie, withoutAudio } from './movie.js';
import { placedRuns } from './placement.js';
import { JoinedClock } from './sample-times.js';
import { SampleWriter } from './sample-writer.js';
import { prefixWords } from './signature.js';

/** A part is one of the files in an input. It is read by its index, is carved, or has no audio to give. */
type Part = { layout: Layout } & ({ movie: Movie } | { carved: Demuxer } | { refusal: AacscopeError });

/** Opens an MP4 file whose boxes begin at `origin`, and any that were joined to it. */
export function* openMp4(file: RandomAccess, origin: number, options: ReadOptions): Reader<Demuxer> {
  const first = openPart(yield* layoutAt(file, origin), options);
  const demux: Demuxer['demux'] = (input, output) => demuxParts(file, first, options, input, output);
  let refusal: AacscopeError | undefined;
  for (let part: Part | undefined = first; part; part = yield* partAfter(file, part, options)) {
    if ('carved' in part) return { ...part.carved, demux };
    const error = 'movie' in part ? withoutAudio(part.movie) : part.refusal;
    if ('movie' in part && !error) {
      const { layout, moov, track, tracks, hasVideo } = part.movie;
      const metadata = readMetadata(layout.file, moov, track, tagBefore(file, origin));
      return { tracks, hasVideo, metadata, demux };
    }
    refusal ??= error;
  }
  throw refusal;
}

function* partAfter(file: RandomAccess, { layout }: Part, options: ReadOptions): Reader<Part | undefined> {
  const end = layout.origin + layout.file.size;
  return end < file.size ? openPart(yield* layoutAt(file, end), options) : undefined;
}

function openPart(layout: Layout, options: ReadOptions): Part {
  const { file, origin, moov } = layout;
  try {
    const cause = moov ? 'its moov box is cut short' : 'it has no moov box';
    const carved = (!moov || moov.end > file.size) && carveMp4(file, origin, options, cause);
    return carved ? { layout, carved } : { layout, movie: openMovie(layout, options.track) };
  } catch (error) {
    if (error instanceof AacscopeError) return { layout, refusal: error };
    throw error;
  }
}

function* demuxParts(
  file: RandomAccess,
  first: Part,
  options: ReadOptions,
  input: ByteWindow,
  output: ByteWindow,
): Reader {
  const { origin } = first.layout;
  if (origin > 0) {
    const detail = prefixWords(file.read(0, Math.min(origin, CHUNK_BYTES)));
    output.startPacket({ kind: 'unreadable', offset: 0, length: origin, detail });
  }
  const clock = new JoinedClock();
  let previous: Part | undefined;
  for (let part: Part | undefined = first; part; part = yield* partAfter(file, part, options)) {
    const { origin: offset, file: own, isFragmented } = part.layout;
    if (previous && !('movie' in part && 'movie' in previous && continues(part.movie, previous.movie))) {
      const detail = `another ${isFragmented ? 'init segment' : 'MP4 file'} starts here`;
      output.addEvent({ code: 'joined-files', offset, length: 0, detail });
      clock.restart();
    }
    if ('movie' in part) yield* demuxMovie(part.movie, clock, output);
    else if ('carved' in part) yield* part.carved.demux(input, output);
    else output.startPacket({ kind: 'unreadable', offset, length: own.size, detail: leftOutWords(part.refusal) });
    previous = part;
    yield;
  }
}

function* demuxMovie({ layout, moov, track }: Movie, clock: JoinedClock, output: ByteWindow): Reader {
  const writer = new SampleWriter(layout.file, layout.origin, track, clock, output);
  for (const run of placedRuns(layout, moov, track)) {
    if ('code' in run) output.addEvent({ ...run, offset: layout.origin + run.offset });
    else if ('type' in run) writer.markUnreadable(run);
    else yield* writer.write(run);
  }
  writer.finish();
}

/** The first sentence of a refusal gives its cause, and the rest is advice for a file that stands alone. */
function leftOutWords({ message }: AacscopeError): string {
  return `one of the joined files cannot be read, and any audio in it is lost. ${message.split('. ')[0]}`;
}
