// This file reads the tags of an MP4 file and the priming of a track. The audio does not depend on them, so whatever is
// damaged is left out.

import { bigEndian } from '../../bits/bytes.js';
import type { Metadata } from '../../items/metadata.js';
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
/** An edit that skips more than this cuts off audio, since no encoder has such a delay. */
const MAX_PRIMING_SECONDS = 1;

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
  const ticks = editStart(file, trakWithId(file, moov, track.id)) || gaplessDelay(file, ilst);
  const priming = ticks / track.timescale;
  return priming > 0 && priming <= MAX_PRIMING_SECONDS ? { ...metadata, priming } : metadata;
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

/** Returns the media_time of the first edit that shows audio. An empty edit, whose time is -1, may come before it. */
function editStart(file: RandomAccess, trak: Box | undefined): number {
  const elst = boxAt(file, trak, 'edts/elst');
  if (!elst) return 0;
  const fields = file.read(elst.body, Math.min(elst.end - elst.body, 48));
  const width = fields[0] === 1 ? 8 : 4;
  const [first, entryBytes] = [8 + width, 2 * width + 4];
  return bigEndian(fields, fields[first] === 0xff ? first + entryBytes : first, width);
}

/** Returns the delay in Apple's iTunSMPB tag, which is the second of its hexadecimal numbers. */
function gaplessDelay(file: RandomAccess, ilst: Box | undefined): number {
  for (const item of ilst ? boxesIn(file, ilst) : []) {
    const name = item.type === '----' ? boxAt(file, item, 'name') : undefined;
    if (!name || latin1(file.read(name.body + VERSION_AND_FLAGS_BYTES, 8)) !== 'iTunSMPB') continue;
    const [, delay = ''] = (textOf(file, boxAt(file, item, 'data'), DATA_HEADER_BYTES) ?? '').trim().split(' ');
    return Number.parseInt(delay, 16) || 0;
  }
  return 0;
}
