// A trial carves the start of the data, and measures what only the order of the pieces shows.

import type { Carver } from './carver.js';

export interface Trial {
  units: number;
  unitBytes: number;
  /** The units were found among this many bytes. */
  bytes: number;
  /** This many video pictures lie between the first unit and the last. */
  pictures: number;
  hasVideo: boolean;
  /** Unknown data lies between the units so regularly that it is another track or a container's own, and no damage. */
  isInterleaved: boolean;
  /** Nearly all units are this many bytes apart. */
  headerBytes: number | undefined;
}

const MAX_UNITS = 2048;
const MAX_BYTES = 64 * 1024 * 1024;
/** Unknown bytes are tried one by one, which takes far longer than a leap over video. */
const MAX_UNKNOWN_BYTES = 8 * 1024 * 1024;
const MAX_HEADER_BYTES = 64;
const HEADER_SHARE = 0.8;
/** Muxers change tracks about once a second or more often, and a second has fewer units than this. */
const MAX_CHUNK_UNITS = 64;
const MIN_INTERLEAVED_STRETCHES = 4;

export function runTrial(carver: Carver): Trial {
  const trial = { units: 0, unitBytes: 0, bytes: 0, pictures: 0, hasVideo: false };
  const stretches: number[] = [];
  let [knownBytes, pictures] = [0, 0];
  for (const piece of carver.pieces()) {
    if (typeof piece === 'number') {
      if (piece > MAX_BYTES || piece - knownBytes > MAX_UNKNOWN_BYTES) break;
      continue;
    }
    if (piece.kind !== 'unknown') knownBytes += piece.length;
    else if (trial.units > 0) stretches.push(piece.length);
    trial.hasVideo ||= piece.kind === 'video';
    if (piece.kind === 'video' && piece.startsPicture) pictures++;
    if (piece.kind !== 'unit') continue;
    Object.assign(trial, { unitBytes: trial.unitBytes + piece.length, bytes: piece.offset + piece.length, pictures });
    if (++trial.units === MAX_UNITS) break;
  }
  const isInterleaved = stretches.length >= Math.max(MIN_INTERLEAVED_STRETCHES, trial.units / MAX_CHUNK_UNITS);
  return { ...trial, isInterleaved, headerBytes: commonLength(stretches, trial.units) };
}

function commonLength(stretches: readonly number[], units: number): number | undefined {
  const median = stretches.toSorted((a, b) => a - b)[stretches.length >>> 1];
  const isCommon = stretches.filter((length) => length === median).length >= HEADER_SHARE * (units - 1);
  return median !== undefined && median <= MAX_HEADER_BYTES && isCommon ? median : undefined;
}
