import { bigEndian, byteAt } from '../../bits/bytes.js';
import type { Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { RandomAccess } from '../../items/source.js';
import { type Chapter, MAX_TAG_ENTRIES } from '../../items/tag-entries.js';
import { decodeText } from '../../text/decode.js';
import { AacscopeError } from '../../text/error.js';
import { type Box, boxAt } from './boxes.js';
import { editList, openingOf } from './edits.js';
import { handlerOf, timesOf, trackIdOf, traksOf, VERSION_AND_FLAGS_BYTES } from './headers.js';
import type { Movie } from './movie.js';
import { indexedRuns } from './samples.js';

// Chapters lie in a text track that another track names, as Apple has them, or in a list (chpl), as Nero has them.

/** The list counts its times in this many ticks a second. */
export const CHAPTER_LIST_TIMESCALE = 10_000_000;
const MAX_LIST_BYTES = 128 * 1024;
const MAX_TITLE_BYTES = 1024;
const TITLE_LENGTH_BYTES = 2;

/** The text track goes first, since the list has room for only 255 chapters. Where there are too many, one more is given. */
export function* readChapters(movie: Movie): Reader<Chapter[]> {
  const { file } = movie.layout;
  const chapters: Chapter[] = [];
  for (const { start, offset, size } of yield* fetching(() => titleSamples(movie))) {
    if (offset + size > file.size) break;
    const sample = yield* fetching(() => file.read(offset, Math.min(size, MAX_TITLE_BYTES)));
    const length = bigEndian(sample, 0, TITLE_LENGTH_BYTES);
    // A stale index leads to other bytes than a title.
    if (TITLE_LENGTH_BYTES + length > size) break;
    chapters.push({ start, title: decodeText(sample.subarray(TITLE_LENGTH_BYTES, TITLE_LENGTH_BYTES + length)) });
  }
  const listed = yield* fetching(() => listedChapters(file, movie.moov));
  return listed.length > chapters.length ? listed : chapters;
}

function titleSamples({ layout: { file }, moov }: Movie): { start: number; offset: number; size: number }[] {
  const trak = titleTrack(file, moov);
  const { timescale } = timesOf(file, boxAt(file, trak, 'mdia/mdhd'));
  if (!trak || !timescale) return [];
  const opening = openingOf(editList(file, moov, trak));
  const samples = [];
  try {
    for (const run of indexedRuns(file, boxAt(file, trak, 'mdia/minf/stbl'))) {
      for (let sample = 0, { offset } = run; sample < run.count; offset += run.sizeOf(sample++)) {
        const start = opening.pause + Math.max(0, (run.times?.next().value?.start ?? 0) / timescale - opening.start);
        if (samples.push({ start, offset, size: run.sizeOf(sample) }) > MAX_TAG_ENTRIES) return samples;
      }
    }
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
  }
  return samples;
}

/** A track may also name a track of pictures for its chapters. */
function titleTrack(file: RandomAccess, moov: Box): Box | undefined {
  const traks = traksOf(file, moov);
  const chap = traks.map((trak) => boxAt(file, trak, 'tref/chap')).find(Boolean);
  if (!chap) return undefined;
  const ids = file.read(chap.body, Math.min(chap.end - chap.body, 16));
  const named = [0, 4, 8, 12].map((at) => bigEndian(ids, at, 4));
  return traks.find((trak) => handlerOf(file, trak) === 'text' && named.includes(trackIdOf(file, trak)));
}

function listedChapters(file: RandomAccess, moov: Box): Chapter[] {
  const chpl = boxAt(file, moov, 'udta/chpl');
  const list = chpl ? file.read(chpl.body, Math.min(chpl.end - chpl.body, MAX_LIST_BYTES)) : new Uint8Array();
  const chapters: Chapter[] = [];
  let at = VERSION_AND_FLAGS_BYTES + (list[0] === 1 ? 4 : 0);
  for (let left = byteAt(list, at++); left > 0 && at + 9 <= list.length; left--) {
    const [start, title] = [bigEndian(list, at, 8) / CHAPTER_LIST_TIMESCALE, at + 9];
    at = title + byteAt(list, at + 8);
    chapters.push({ start, title: decodeText(list.subarray(title, at)) });
  }
  return chapters;
}
