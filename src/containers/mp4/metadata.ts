// This file reads the tags of an MP4 file and the trims of a track. The audio does not depend on them, so whatever is
// damaged is left out.

import { bigEndian } from '../../bits/bytes.js';
import { MAX_TRIM_SECONDS, type Metadata } from '../../items/metadata.js';
import type { RandomAccess } from '../../items/source.js';
import { decodeText, latin1 } from '../../text/decode.js';
import { id3v2Fields, id3v2Length } from '../../wrappers/tags/id3v2.js';
import { type Box, boxAt, boxesIn } from './boxes.js';
import { TAG_BOXES } from './tag-boxes.js';

const MAX_TEXT_BYTES = 2048;
const MAX_ID3_BYTES = 1024 * 1024;
const VERSION_AND_FLAGS_BYTES = 4;
/** A type and a locale stand before the value of an iTunes tag. */
const DATA_HEADER_BYTES = 8;
/** A length and a language stand before the text of a QuickTime tag. */
const QUICKTIME_HEADER_BYTES = 4;
const TIMES_BYTES = 32;

/** These count ticks of the track. A length of 0 is not known. */
interface Trim {
  start: number;
  length: number;
}

/** Returns the fields of an ID3v2 tag, which a tagger that took the file for a plain stream has put before `origin`. */
export function tagBefore(input: RandomAccess, origin: number): Metadata {
  const bytes = input.read(0, Math.min(origin, MAX_ID3_BYTES));
  return id3v2Length(bytes, 0) ? id3v2Fields(bytes) : {};
}

/** Tags that the file lacks are taken from `others`. */
export function readMetadata(
  file: RandomAccess,
  moov: Box,
  track: { id: number; timescale: number },
  others: Metadata,
): Metadata {
  const udta = boxAt(file, moov, 'udta');
  const meta = boxAt(file, udta, 'meta');
  // QuickTime's meta box has no version and flags.
  const ilst =
    meta &&
    (boxAt(file, { body: meta.body + VERSION_AND_FLAGS_BYTES, end: meta.end }, 'ilst') ?? boxAt(file, meta, 'ilst'));
  const metadata: Metadata = {};
  for (const [key, type] of TAG_BOXES)
    metadata[key] =
      textOf(file, boxAt(file, ilst, `${type}/data`), DATA_HEADER_BYTES) ??
      textOf(file, boxAt(file, udta, type), QUICKTIME_HEADER_BYTES) ??
      others[key];
  const edit = editTrim(file, moov, trakWithId(file, moov, track.id), track.timescale);
  const { start = 0, length = 0 } = (edit?.start ? edit : (gaplessTrim(file, ilst) ?? edit)) ?? {};
  const [priming, playedSeconds] = [start / track.timescale, length / track.timescale];
  if (!(priming <= MAX_TRIM_SECONDS)) return metadata;
  return { ...metadata, ...(priming > 0 && { priming }), ...(playedSeconds > 0 && { playedSeconds }) };
}

function textOf(file: RandomAccess, box: Box | undefined, headerBytes: number): string | undefined {
  if (!box) return undefined;
  const start = box.body + headerBytes;
  const length = Math.min(box.end, file.size, start + MAX_TEXT_BYTES) - start;
  return (length > 0 && decodeText(file.read(start, length)).split('\0')[0]) || undefined;
}

function trakWithId(file: RandomAccess, moov: Box, id: number): Box | undefined {
  for (const trak of boxesIn(file, moov)) {
    const tkhd = trak.type === 'trak' ? boxAt(file, trak, 'tkhd') : undefined;
    const fields = tkhd && file.read(tkhd.body, 24);
    // The track_ID follows two times, which have 64 bits each in version 1.
    if (fields && bigEndian(fields, fields[0] === 1 ? 20 : 12, 4) === id) return trak;
  }
  return undefined;
}

/** Reads the first edit that shows audio. An empty edit, whose time is -1, may come before it. */
function editTrim(file: RandomAccess, moov: Box, trak: Box | undefined, timescale: number): Trim | undefined {
  const elst = boxAt(file, trak, 'edts/elst');
  if (!elst) return undefined;
  const fields = file.read(elst.body, Math.min(elst.end - elst.body, 48));
  const width = fields[0] === 1 ? 8 : 4;
  const skipped = fields[8 + width] === 0xff ? 1 : 0;
  const entry = 8 + skipped * (2 * width + 4);
  const start = bigEndian(fields, entry + width, width);
  const tick = timescale / timesOf(file, boxAt(file, moov, 'mvhd')).timescale;
  const isLast = bigEndian(fields, 4, 4) === skipped + 1;
  const shown = isLast && Number.isFinite(tick) ? tick * bigEndian(fields, entry, width) : 0;
  // The edit counts ticks of the movie, which are often coarser, so the track's own duration is the exact one if it agrees.
  const rest = timesOf(file, boxAt(file, trak, 'mdia/mdhd')).duration - start;
  return { start, length: shown > 0 && Math.abs(rest - shown) < tick ? rest : shown };
}

/** The headers of a movie and of its media begin alike, with two dates before these values. */
function timesOf(file: RandomAccess, header: Box | undefined): { timescale: number; duration: number } {
  const fields = header ? file.read(header.body, TIMES_BYTES) : new Uint8Array();
  const width = fields[0] === 1 ? 8 : 4;
  const at = VERSION_AND_FLAGS_BYTES + 2 * width;
  return { timescale: bigEndian(fields, at, 4), duration: bigEndian(fields, at + 4, width) };
}

/** Apple's iTunSMPB tag has hexadecimal numbers, of which the second is the delay and the fourth the length. */
function gaplessTrim(file: RandomAccess, ilst: Box | undefined): Trim | undefined {
  for (const item of ilst ? boxesIn(file, ilst) : []) {
    const name = item.type === '----' ? boxAt(file, item, 'name') : undefined;
    if (!name || latin1(file.read(name.body + VERSION_AND_FLAGS_BYTES, 8)) !== 'iTunSMPB') continue;
    const words = (textOf(file, boxAt(file, item, 'data'), DATA_HEADER_BYTES) ?? '').trim().split(' ');
    const [, start = 0, , length = 0] = words.map((word) => Math.max(0, Number.parseInt(word, 16) || 0));
    return { start, length };
  }
  return undefined;
}
