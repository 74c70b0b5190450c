import { bigEndian } from '../../bits/bytes.js';
import type { RandomAccess } from '../../items/source.js';
import { latin1 } from '../../text/decode.js';
import { type Box, boxAt, boxesIn } from './boxes.js';
import { MAX_UINT32 } from './write/box.js';

// This file reads the few fields of a movie's and a track's headers that say what a track is, and how long.

export const VERSION_AND_FLAGS_BYTES = 4;
const TIMES_BYTES = 32;

/** The headers of a movie and of its media begin alike, with two dates. A duration that is not known is given as 0. */
export function timesOf(file: RandomAccess, header: Box | undefined): { timescale: number; seconds: number } {
  const fields = header ? file.read(header.body, TIMES_BYTES) : new Uint8Array();
  const width = fields[0] === 1 ? 8 : 4;
  const at = VERSION_AND_FLAGS_BYTES + 2 * width;
  const [timescale, ticks] = [bigEndian(fields, at, 4), bigEndian(fields, at + 4, width)];
  const isAllOnes = ticks === MAX_UINT32 || ticks > Number.MAX_SAFE_INTEGER;
  return { timescale, seconds: timescale && !isAllOnes ? ticks / timescale : 0 };
}

export function traksOf(file: RandomAccess, moov: Box): Box[] {
  return [...boxesIn(file, moov)].filter(({ type }) => type === 'trak');
}

/** The track_ID follows two dates, just where the other headers have their timescale. */
export function trackIdOf(file: RandomAccess, trak: Box): number {
  return timesOf(file, boxAt(file, trak, 'tkhd')).timescale;
}

/** Returns the kind of a track, such as `soun` or `vide`. */
export function handlerOf(file: RandomAccess, trak: Box): string | undefined {
  const hdlr = boxAt(file, trak, 'mdia/hdlr');
  return hdlr && latin1(file.read(hdlr.body + 8, 4));
}
