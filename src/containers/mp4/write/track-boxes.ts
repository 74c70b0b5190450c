import { concat } from '../../../bits/bytes.js';
import { box, codes, fullBox, type Parts, table, u16, u32, zeros } from './box.js';

// This file builds the boxes that every track has around its sample table, and the header of the movie.

const SELF_CONTAINED = 0x1;
const NORMAL_RATE = 0x10000;
const FULL_VOLUME = 0x100;
/** This packs the letters "und", for a language that is not known. */
const UNDETERMINED = 0x55c4;
/** Some players read 32-bit times as signed. */
export const MAX_INT32 = 0x7fffffff;
export const UNITY_MATRIX = u32(0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000);
const TRACK_ENABLED = 0x1;
const TRACK_IN_MOVIE = 0x2;

/** This is an edit in ticks. The movie and all its tracks share one timescale, so that an edit is exact to the sample. */
export interface TickEdit {
  start: number | undefined;
  ticks: number;
}

export interface TrackParts {
  id: number;
  kind: 'soun' | 'text';
  timescale: number;
  duration: number;
  /** Without any, the whole track plays. */
  edits: readonly TickEdit[];
  references?: Parts;
  mediaHeader: Parts;
  sampleTable: Parts;
}

export function shownTicks({ duration, edits }: Pick<TrackParts, 'duration' | 'edits'>): number {
  return edits.length > 0 ? edits.reduce((sum, { ticks }) => sum + ticks, 0) : duration;
}

/** The dates of creation and change are left at 0, so that the same input always gives the same bytes. */
function timeFields(longest: number): {
  version: number;
  dates: Uint8Array;
  time(ticks: number | undefined): Uint8Array;
} {
  const [version, width] = longest > MAX_INT32 ? [1, 8] : [0, 4];
  const time = (ticks: number | undefined): Uint8Array =>
    ticks === undefined ? zeros(width).fill(0xff) : table(width, [ticks]);
  return { version, dates: zeros(2 * width), time };
}

export function movieHeader(timescale: number, ticks: number, nextTrackId: number): Parts {
  const { version, dates, time } = timeFields(ticks);
  const playback = [u32(NORMAL_RATE), u16(FULL_VOLUME), zeros(10), UNITY_MATRIX];
  return fullBox('mvhd', { version }, dates, u32(timescale), time(ticks), playback, zeros(24), u32(nextTrackId));
}

export function trackBox(track: TrackParts): Parts {
  const { id, kind, timescale, duration, edits, references = [], mediaHeader, sampleTable } = track;
  const shown = shownTicks(track);
  const { version, dates, time } = timeFields(Math.max(duration, shown));
  // A text track that is enabled would be shown as subtitles.
  const [flags, volume] = kind === 'soun' ? [TRACK_ENABLED | TRACK_IN_MOVIE, FULL_VOLUME] : [TRACK_IN_MOVIE, 0];
  const placement = [zeros(12), u16(volume, 0), UNITY_MATRIX, zeros(8)];
  const tkhd = fullBox('tkhd', { version, flags }, dates, u32(id, 0), time(shown), placement);
  const entries = concat(edits.flatMap(({ start, ticks }) => [time(ticks), time(start), u32(NORMAL_RATE)]));
  const edts = edits.length > 0 ? box('edts', fullBox('elst', { version }, u32(edits.length), entries)) : [];
  const mdhd = fullBox('mdhd', { version }, dates, u32(timescale), time(duration), u16(UNDETERMINED, 0));
  const dinf = box('dinf', fullBox('dref', {}, u32(1), fullBox('url ', { flags: SELF_CONTAINED })));
  return box(
    'trak',
    tkhd,
    edts,
    references,
    box('mdia', mdhd, handler(kind), box('minf', mediaHeader, dinf, sampleTable)),
  );
}

export function handler(type: string, maker = zeros(4)): Parts {
  const emptyName = zeros(1);
  return fullBox('hdlr', {}, zeros(4), codes(type), maker, zeros(8), emptyName);
}
