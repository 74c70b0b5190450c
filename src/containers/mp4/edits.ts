import { bigEndian, byteAt } from '../../bits/bytes.js';
import { audible, type Edit, MAX_TRIM_SECONDS, type Trims, totalSeconds } from '../../items/metadata.js';
import type { RandomAccess } from '../../items/source.js';
import { rounded } from '../../text/numbers.js';
import { type Box, boxAt } from './boxes.js';
import { handlerOf, timesOf, traksOf } from './headers.js';
import type { Movie } from './movie.js';
import { sampleTimes, totalTicks } from './sample-times.js';

// An edit list (elst) says which parts of a track play, and when.

const MAX_EDITS = 65536;
/** The version, the flags and the count take this many bytes. */
const FIRST_EDIT_AT = 8;
const RATE_BYTES = 4;
/** Codecs reorder no more pictures than these. */
const REORDERED_PICTURES = 32;

/** Returns the edits of a track, or none if its list is absent or makes no sense. */
export function editList(file: RandomAccess, moov: Box, trak: Box): Edit[] {
  const elst = boxAt(file, trak, 'edts/elst');
  const movie = timesOf(file, boxAt(file, moov, 'mvhd'));
  const media = timesOf(file, boxAt(file, trak, 'mdia/mdhd'));
  if (!elst || !movie.timescale || !media.timescale) return [];
  const header = file.read(elst.body, FIRST_EDIT_AT);
  const width = header[0] === 1 ? 8 : 4;
  const [length, editBytes] = [bigEndian(header, 4, 4), 2 * width + RATE_BYTES];
  if (length > MAX_EDITS || elst.body + FIRST_EDIT_AT + length * editBytes > elst.end) return [];
  const table = file.read(elst.body + FIRST_EDIT_AT, length * editBytes);
  return Array.from({ length }, (_, index): Edit => {
    const at = index * editBytes;
    const seconds = bigEndian(table, at, width) / movie.timescale;
    // A pause has the time -1, and a length of 0 stands for all the rest.
    if (byteAt(table, at + width) & 0x80) return { start: undefined, seconds };
    const start = bigEndian(table, at + width, width) / media.timescale;
    return { start, seconds: seconds || (index === length - 1 ? Number.POSITIVE_INFINITY : 0) };
  }).filter(({ seconds }) => seconds > 0);
}

/** Returns the trims of a track's edit list, and says whether they take off anything. */
export function editTrims({ layout, moov, track }: Movie): { trims: Trims; takesOff: boolean } {
  const { file, isFragmented } = layout;
  const edits = editList(file, moov, track.trak);
  const [first, last] = [audible(edits)[0], edits.at(-1)];
  // Fragments may begin at any time, which an edit then only repeats.
  if (!first || !last || (isFragmented && first.start > MAX_TRIM_SECONDS)) return { trims: {}, takesOff: false };

  const tick = 1 / timesOf(file, boxAt(file, moov, 'mvhd')).timescale;
  const editedSeconds = totalTicks(file, boxAt(file, track.table, 'stts')) / track.timescale;
  const rest = editedSeconds - (last.start ?? 0);
  // An edit counts ticks of the movie, which are often coarser, so the track's own end is the exact one if it agrees.
  if (last.start !== undefined && rounded(Math.abs(rest - last.seconds) / tick, 3) < 1) last.seconds = rest;
  const cutOff = last.start === undefined ? 0 : rest - last.seconds;

  const isEncoders = first.start <= MAX_TRIM_SECONDS;
  const isOnePart = isEncoders && audible(edits).length === 1 && last.start !== undefined && cutOff <= MAX_TRIM_SECONDS;
  const trims = {
    priming: (isEncoders && first.start) || undefined,
    playedSeconds: isOnePart && Number.isFinite(last.seconds) ? last.seconds : undefined,
    edits: isOnePart && edits.length === 1 ? undefined : edits,
    editedSeconds,
  };
  return { trims, takesOff: first.start > 0 || cutOff > 0 || trims.edits !== undefined };
}

/** Returns the time of the earliest picture on the clock of the audio's samples, if the index lists pictures. */
export function pictureStart({ layout: { file }, moov, track }: Movie): number | undefined {
  const video = traksOf(file, moov).find((trak) => handlerOf(file, trak) === 'vide');
  const earliest = video && earliestPicture(file, video);
  if (!video || earliest === undefined) return undefined;
  const [picture, sound] = [openingOf(editList(file, moov, video)), openingOf(editList(file, moov, track.trak))];
  return picture.pause + Math.max(0, earliest - picture.start) - sound.pause + sound.start;
}

/** Returns how long a track waits, and at which of its own times it then starts. */
export function openingOf(edits: readonly Edit[]): { pause: number; start: number } {
  const first = edits.findIndex(({ start }) => start !== undefined);
  return { pause: totalSeconds(edits.slice(0, Math.max(0, first))), start: edits[first]?.start ?? 0 };
}

function earliestPicture(file: RandomAccess, trak: Box): number | undefined {
  const { timescale } = timesOf(file, boxAt(file, trak, 'mdia/mdhd'));
  // The composition offsets are stored as the durations are, but have a sign.
  const [times, offsets] = ['stts', 'ctts'].map((type) => {
    const table = boxAt(file, trak, `mdia/minf/stbl/${type}`);
    return sampleTimes(
      file,
      table && { ...table, end: Math.min(table.end, table.body + 8 * (REORDERED_PICTURES + 1)) },
    );
  });
  const shown = Array.from({ length: REORDERED_PICTURES }).flatMap(() => {
    const [decoded, offset] = [times?.next().value, offsets?.next().value];
    return decoded ? decoded.start + ((offset?.duration ?? 0) | 0) : [];
  });
  return timescale && shown.length > 0 ? Math.min(...shown) / timescale : undefined;
}
