// This file turns the AAC track of an MP4 file into packets. The index may come last, so it needs random access.

import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { ReadOptions } from '../../items/read-options.js';
import { CHUNK_BYTES, type RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { carveMp4 } from '../carving/carve.js';
import type { ContainerInput, Demuxer } from '../container.js';
import { AAC } from '../tracks.js';
import { boxAt } from './boxes.js';
import { type Layout, layoutAt, within } from './layout.js';
import { readMetadata, tagBefore } from './metadata.js';
import { continues, type Movie, openMovie, tableFault, withoutAudio } from './movie.js';
import { placedRuns } from './placement.js';
import { JoinedClock } from './sample-times.js';
import { SampleWriter } from './sample-writer.js';
import { formTrailerLength, prefixWords } from './signature.js';

/** Each part without an index costs a try at carving, so an input may have only this many. */
const MAX_UNINDEXED_PARTS = 256;

/** A part is one of the files in an input. It is read by its index, is carved, or has no audio to give. */
type Part = { layout: Layout; unindexedBefore?: number } & (
  | { movie: Movie }
  | { carved: Demuxer }
  | { refusal: AacscopeError }
);

type Request = Pick<ContainerInput, 'options' | 'identifyCodec'>;

/** Opens an MP4 file whose boxes begin at `origin`, and any that were joined to it. */
export function* openMp4(given: RandomAccess, origin: number, request: Request): Reader<Demuxer> {
  const { options } = request;
  const tail = yield* fetching(() => given.read(Math.max(origin, given.size - CHUNK_BYTES), CHUNK_BYTES));
  const file = within(given, 0, given.size - formTrailerLength(yield* prefixOf(given, origin), tail));
  const first = yield* openPart(yield* layoutAt(file, origin), options);
  const demux: Demuxer['demux'] = (input, output) => demuxParts(file, first, request, input, output);
  let refusal: AacscopeError | undefined;
  for (let part: Part | undefined = first; part; part = yield* partAfter(file, part, options)) {
    if ('carved' in part) return { ...part.carved, demux };
    const error = 'movie' in part ? yield* withoutAudio(part.movie) : part.refusal;
    if ('movie' in part && !error) {
      const { layout, moov, track, tracks, hasVideo } = part.movie;
      const metadata = yield* fetching(() => readMetadata(layout.file, moov, track, tagBefore(file, origin)));
      return { tracks, hasVideo, isFragmented: layout.isFragmented, metadata, demux };
    }
    refusal ??= error;
  }
  throw refusal;
}

function* partAfter(file: RandomAccess, part: Part, options: ReadOptions): Reader<Part | undefined> {
  const end = part.layout.origin + part.layout.file.size;
  if (end >= file.size) return undefined;
  const unindexedBefore = (part.unindexedBefore ?? 0) + ('movie' in part ? 0 : 1);
  if (unindexedBefore > MAX_UNINDEXED_PARTS)
    throw new AacscopeError(
      'limit',
      `It joins over ${MAX_UNINDEXED_PARTS} MP4 files without a usable index. Split it first.`,
    );
  return { ...(yield* openPart(yield* layoutAt(file, end), options)), unindexedBefore };
}

function prefixOf(file: RandomAccess, origin: number): Reader<Uint8Array> {
  return fetching(() => file.read(0, Math.min(origin, CHUNK_BYTES)));
}

/** Opens a part by its index. Where that is of no use, it is carved, if that finds any audio. */
function* openPart(layout: Layout, options: ReadOptions): Reader<Part> {
  const indexed = yield* refusedOr(
    layout,
    fetching(() => ({ layout, movie: openMovie(layout, options.track) })),
  );
  const cause = yield* fetching(() => indexFault(indexed));
  if (!cause) return indexed;
  return (yield* refusedOr(layout, carvedPart(layout, options, cause))) ?? indexed;
}

function* carvedPart(layout: Layout, options: ReadOptions, cause: string): Reader<Part | undefined> {
  const carved = yield* carveMp4(layout.file, layout.origin, options, cause);
  return carved && { layout, carved };
}

function indexFault(part: Part): string | undefined {
  const { file, moov } = part.layout;
  const isSegment = !moov && boxAt(file, { body: 0, end: file.size }, 'moof');
  if (!moov) return isSegment ? 'it is a media segment without its init segment' : 'it has no moov box';
  if (moov.end > file.size) return 'its moov box is cut short';
  if ('movie' in part) return tableFault(part.movie);
  const isDamaged = 'refusal' in part && (part.refusal.code === 'no-index' || !boxAt(file, moov, 'trak'));
  return isDamaged ? 'its moov box is damaged' : undefined;
}

function* refusedOr<Opened>(layout: Layout, opening: Reader<Opened>): Reader<Opened | Part> {
  try {
    return yield* opening;
  } catch (error) {
    if (error instanceof AacscopeError) return { layout, refusal: error };
    throw error;
  }
}

function* demuxParts(
  file: RandomAccess,
  first: Part,
  { options, identifyCodec }: Request,
  input: ByteWindow,
  output: ByteWindow,
): Reader {
  const { origin } = first.layout;
  if (origin > 0) {
    const detail = prefixWords(yield* prefixOf(file, origin));
    output.startPacket({ kind: 'unreadable', offset: 0, length: origin, detail });
  }
  const clock = new JoinedClock();
  let previous: Part | undefined;
  for (let part: Part | undefined = first; part; part = yield* partAfter(file, part, options)) {
    const { origin: offset, file: own, isFragmented } = part.layout;
    if (previous && !(yield* goesOn(part, previous))) {
      const detail = `another ${isFragmented ? 'init segment' : 'MP4 file'} starts here`;
      output.addEvent({ code: 'joined-files', offset, length: 0, detail });
      clock.restart();
    }
    if ('movie' in part) yield* demuxMovie(part.movie, clock, output, (bytes) => identifyCodec(bytes) === AAC);
    else if ('carved' in part) yield* part.carved.demux(input, output);
    else output.startPacket({ kind: 'unreadable', offset, length: own.size, detail: leftOutWords(part.refusal) });
    previous = part;
    yield;
  }
}

function goesOn(part: Part, previous: Part): Reader<boolean> {
  return fetching(() => 'movie' in part && 'movie' in previous && continues(part.movie, previous.movie));
}

function* demuxMovie(
  { layout, moov, track }: Movie,
  clock: JoinedClock,
  output: ByteWindow,
  holdsAudio: (bytes: Uint8Array) => boolean,
): Reader {
  const writer = new SampleWriter(layout.file, layout.origin, track, clock, output);
  for (const run of placedRuns(layout, moov, track, holdsAudio)) {
    if (run instanceof Promise) yield run;
    else if ('code' in run) output.addEvent({ ...run, offset: layout.origin + run.offset });
    else if ('type' in run) yield* fetching(() => writer.markUnreadable(run));
    else if ('appendedAt' in run) writer.markAppended(run.appendedAt);
    else yield* writer.write(run);
  }
  yield* fetching(() => writer.finish(layout.isFragmented));
}

/** The first sentence of a refusal gives its cause, and the rest is advice for a file that stands alone. */
function leftOutWords({ message }: AacscopeError): string {
  return `one of the joined files cannot be read, and any audio in it is lost. ${message.split('. ')[0]}`;
}
