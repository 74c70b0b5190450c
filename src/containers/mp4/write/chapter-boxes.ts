import { concat } from '../../../bits/bytes.js';
import type { Chapter } from '../../../items/tag-entries.js';
import { clamp } from '../../../text/numbers.js';
import { CHAPTER_LIST_TIMESCALE } from '../chapters.js';
import { box, fullBox, type Parts, table, u8, u16, u32, zeros } from './box.js';
import { MAX_INT32, trackBox, UNITY_MATRIX } from './track-boxes.js';

// Chapters are written twice: as a text track for Apple's players, and as Nero's list for most others.

/** The list counts its chapters, and the bytes of each title, in one byte. */
const MAX_IN_LIST = 255;
const MAX_TITLE_BYTES = 1000;
/** This box follows each title, and says that it is in UTF-8. */
const ENCODING = box('encd', u32(0x100));
const DITHER_COPY = 0x40;
const MID_GREY = 0x8000;
/** The text is never drawn, so its sample entry has no style, and a table with one nameless font. */
const TEXT_ENTRY = box('text', zeros(6), u16(1), u32(1), zeros(18), u16(1), zeros(6), box('ftab', u16(1, 1), u8(0)));
const MEDIA_HEADER = box(
  'gmhd',
  fullBox('gmin', {}, u16(DITHER_COPY, MID_GREY, MID_GREY, MID_GREY, 0, 0)),
  box('text', u16(1), UNITY_MATRIX.subarray(2)),
);

/** Returns the samples of the text track. */
export function titleSamples(chapters: readonly Chapter[]): Uint8Array[] {
  return chapters.map(({ title }) => {
    const text = utf8Within(title, MAX_TITLE_BYTES);
    return concat([u16(text.length), text, ...ENCODING]);
  });
}

/** Returns the text track of a movie that lasts so many ticks. Its samples lie together at `offset`. */
export function chapterTrack(
  chapters: readonly Chapter[],
  { id, timescale, ticks, offset }: { id: number; timescale: number; ticks: number; offset: number },
): Parts {
  const starts = chapters.map(({ start }) => Math.round(start * timescale));
  const times = starts.flatMap((start, at) => [1, clamp((starts[at + 1] ?? ticks) - start, 1, MAX_INT32)]);
  const sizes = titleSamples(chapters).map(({ length }) => length);
  const [pause = 0] = starts;
  const duration = ticks - pause;
  return trackBox({
    id,
    kind: 'text',
    timescale,
    duration,
    edits:
      pause > 0
        ? [
            { start: undefined, ticks: pause },
            { start: 0, ticks: duration },
          ]
        : [],
    mediaHeader: MEDIA_HEADER,
    sampleTable: box(
      'stbl',
      fullBox('stsd', {}, u32(1), TEXT_ENTRY),
      fullBox('stts', {}, u32(starts.length), table(4, times)),
      fullBox('stsc', {}, u32(1, 1, sizes.length, 1)),
      fullBox('stsz', {}, u32(0, sizes.length), table(4, sizes)),
      fullBox('stco', {}, u32(1, offset)),
    ),
  });
}

export function chapterList(chapters: readonly Chapter[]): Parts {
  const listed = chapters.slice(0, MAX_IN_LIST);
  const entries = listed.flatMap(({ start, title }) => {
    const text = utf8Within(title, MAX_IN_LIST);
    return [table(8, [Math.round(start * CHAPTER_LIST_TIMESCALE)]), u8(text.length), text];
  });
  return listed.length > 0 ? fullBox('chpl', { version: 1 }, zeros(4), u8(listed.length), entries) : [];
}

/** Cuts the text between two characters. */
function utf8Within(text: string, limit: number): Uint8Array {
  const bytes = new Uint8Array(limit);
  return bytes.subarray(0, new TextEncoder().encodeInto(text, bytes).written);
}
