import { editsOf, type Metadata, type Trims } from '../../../items/metadata.js';
import type { TagEntry } from '../../../items/tag-entries.js';
import { GAPLESS_TAG, gaplessText } from '../../../wrappers/tags/gapless.js';
import { box, boxHeader, codes, fullBox, lengthOf, type Parts, u32, zeros } from './box.js';
import { chapterList, chapterTrack, titleSamples } from './chapter-boxes.js';
import { durationOf, sampleTable, type WrittenTrack } from './sample-table.js';
import { metaBox } from './tag-items.js';
import { MAX_INT32, movieHeader, shownTicks, type TickEdit, trackBox } from './track-boxes.js';

// This file builds all of an M4A file that comes before the audio. The index is first, so the file plays while it loads.

const AUDIO_ID = 1;
const CHAPTERS_ID = 2;

/** Returns the parts of the head. The track's samples must follow it directly, in order. */
export function m4aHead(track: WrittenTrack, metadata: Metadata): Parts {
  const ftyp = box('ftyp', codes('M4A '), u32(0), codes('M4A mp42isom'));
  const titles = titleSamples(metadata.chapters ?? []);
  const titleBytes = lengthOf(titles);
  const mdat = boxHeader(
    'mdat',
    track.sizes.reduce((sum, size) => sum + size, titleBytes),
  );
  // The offsets count the index itself, whose size depends on whether they need 64 bits.
  for (let offset = 0; ; ) {
    const head = [...ftyp, ...movie(track, metadata, { titles: offset, audio: offset + titleBytes }), ...mdat];
    if (lengthOf(head) === offset) return [...head, ...titles];
    offset = lengthOf(head);
  }
}

function movie(track: WrittenTrack, metadata: Metadata, offsets: { titles: number; audio: number }): Parts {
  const { tags = [], chapters = [] } = metadata;
  const timescale = timescaleOf(track);
  const duration = durationOf(track, timescale);
  const edits = editsIn(metadata, duration, timescale);
  const ticks = shownTicks({ duration, edits });
  const hasChapters = chapters.length > 0;
  const audio = trackBox({
    id: AUDIO_ID,
    kind: 'soun',
    timescale,
    duration,
    edits,
    references: hasChapters ? box('tref', box('chap', u32(CHAPTERS_ID))) : [],
    mediaHeader: fullBox('smhd', {}, zeros(4)),
    sampleTable: sampleTable(track, timescale, offsets.audio, edits.length > 0),
  });
  const text = hasChapters ? chapterTrack(chapters, { id: CHAPTERS_ID, timescale, ticks, offset: offsets.titles }) : [];
  const userData = [...metaBox([...tags, ...gaplessTag(edits, duration)]), ...chapterList(chapters)];
  const header = movieHeader(timescale, ticks, (hasChapters ? CHAPTERS_ID : AUDIO_ID) + 1);
  return box('moov', header, audio, text, userData.length > 0 ? box('udta', userData) : []);
}

/** Returns no edits where the whole track plays, or nothing of it would. */
function editsIn(trims: Trims, duration: number, timescale: number): TickEdit[] {
  const ticksOf = (seconds: number): number => Math.round(seconds * timescale);
  const edits = editsOf(trims, duration / timescale)
    .map(({ start, seconds }) => ({ start: start === undefined ? start : ticksOf(start), ticks: ticksOf(seconds) }))
    .filter(({ ticks }) => ticks > 0);
  const isWhole = edits.length === 1 && edits[0]?.ticks === duration;
  return isWhole || edits.every(({ start }) => start === undefined) ? [] : edits;
}

/** Many music players know no edit list, and take the trims from this tag. It can say only one plain edit. */
function gaplessTag([edit, ...others]: readonly TickEdit[], duration: number): TagEntry[] {
  if (edit?.start === undefined || others.length > 0) return [];
  return [
    { name: GAPLESS_TAG, text: gaplessText(edit.start, Math.max(0, duration - edit.start - edit.ticks), edit.ticks) },
  ];
}

/** Returns the lowest multiple of all rates, in which every sample lasts a whole number of ticks, as far as one fits. */
function timescaleOf({ descriptions }: WrittenTrack): number {
  const divisor = (a: number, b: number): number => (b ? divisor(b, a % b) : a);
  return descriptions.reduce((timescale, { sampleRate }) => {
    const multiple = (timescale / divisor(timescale, sampleRate)) * sampleRate;
    return multiple > MAX_INT32 ? timescale : multiple;
  }, 1);
}
