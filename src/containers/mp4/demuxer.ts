// This file turns the AAC track of an MP4 file into packets. The index may come last, so it needs random access.

import { copyOf, findText } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { ReadOptions } from '../../items/read-options.js';
import { CHUNK_BYTES, type RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { carveMp4 } from '../carving/carve.js';
import type { ContainerInput, Demuxer } from '../container.js';
import { quirkEvent } from '../quirks.js';
import { AAC } from '../tracks.js';
import { audioTracks, isUnknownCodec } from './audio-tracks.js';
import { findBox } from './box-search.js';
import { type Box, boxAt, MAX_TABLE_BYTES } from './boxes.js';
import { checkIndex, type IndexFindings, structureFault } from './index-check.js';
import { type Layout, layoutAt, within } from './layout.js';
import { readMetadata } from './metadata.js';
import { continues, type Movie, openMovie, tableFault, withoutAudio } from './movie.js';
import { inBatches, type Placed, placedRuns } from './placement.js';
import { salvaged } from './salvage/salvage.js';
import { REST } from './salvage/slot.js';
import { JoinedClock } from './sample-times.js';
import { SampleWriter } from './sample-writer.js';
import { NOWHERE } from './samples.js';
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
      const { movie } = part;
      const { layout, tracks, hasVideo } = movie;
      const metadata = yield* readMetadata(movie, yield* fetching(() => copyOf(file.read(0, origin))));
      return { tracks, hasVideo, isFragmented: layout.isFragmented, metadata, demux };
    }
    refusal ??= error;
  }
  throw refusal;
}

/** Opens a file whose first boxes are gone, if its index follows its media and lists AAC. */
export function* openByIndex(file: RandomAccess, request: Request): Reader<Demuxer | undefined> {
  const first = yield* findBox(file, Math.max(0, file.size - MAX_TABLE_BYTES));
  if (first?.type !== 'moov') return undefined;
  const part = yield* openPart(yield* layoutAt(file, 0), request.options);
  return 'movie' in part && !part.layout.isFragmented ? yield* openMp4(file, 0, request) : undefined;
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
  const code = 'refusal' in part && part.refusal.code;
  const isDamaged =
    code === 'no-index' || !boxAt(file, moov, 'trak') || (code === 'not-aac' && mayHideAudio(file, moov));
  return isDamaged ? 'its moov box is damaged' : undefined;
}

/** Says whether an index that shows no AAC track may have had one. The carving that follows finds none if it had not. */
function mayHideAudio(file: RandomAccess, moov: Box): boolean {
  const { audio } = audioTracks(file, moov);
  if (audio.length > 0) return audio.every(({ codec }) => isUnknownCodec(codec));
  const index = file.read(moov.body, Math.min(moov.end - moov.body, MAX_TABLE_BYTES));
  return structureFault(file, moov) !== undefined || ['smhd', 'mp4a'].some((type) => findText(index, type) >= 0);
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
  movie: Movie,
  clock: JoinedClock,
  output: ByteWindow,
  holdsAudio: (bytes: Uint8Array) => boolean,
): Reader {
  const { layout, track, tracks, hasVideo } = movie;
  const { file, origin, isFragmented } = layout;
  const [first, last] = isFragmented ? [] : [layout.media[0], layout.media.at(-1)];

  const end = last && layout.moov && layout.moov.start > last.start ? layout.moov.start : file.size;
  const findings = yield* fetching(() => checkIndex(movie));
  const media = { start: first?.body ?? 0, end: file.size };
  const setup = { file, track, media, hasVideo, hasRival: tracks.length > 1, isDamaged: findings.fault !== undefined };
  const runs = salvaged(checkedRuns(movie, findings, holdsAudio, end), setup);
  yield* new SampleWriter(file, origin, track, clock, output).writeAll(runs, isFragmented);
}

/** Yields a movie's runs, with what is wrong with its index. A damaged one may leave out audio up to the media's `end`. */
function* checkedRuns(
  movie: Movie,
  { fault, quirks, unsized }: IndexFindings,
  holdsAudio: (bytes: Uint8Array) => boolean,
  end: number,
): Generator<Placed> {
  const { layout, moov, track } = movie;

  if (fault) yield { code: 'damaged-box', offset: moov.start, length: 0, detail: fault };
  else yield* quirks.map((quirk) => quirkEvent(quirk, moov.start));
  let hasSync: boolean | undefined;
  for (const run of placedRuns(layout, moov, track, holdsAudio)) {
    if ('sizeOf' in run && run.fragment) hasSync ||= run.fragment.opensWithSync;
    yield run;
  }
  yield* inBatches({ offset: NOWHERE, count: unsized, sizeOf: () => 1, description: 1 }, layout.file.size);
  if (fault && !layout.isFragmented) yield { type: REST, start: 0, body: 0, end };
  if (hasSync === false) yield quirkEvent('no-sync-samples', moov.start);
}

/** The first sentence of a refusal gives its cause, and the rest is advice for a file that stands alone. */
function leftOutWords({ message }: AacscopeError): string {
  return `one of the joined files cannot be read, and any audio in it is lost. ${message.split('. ')[0]}`;
}
