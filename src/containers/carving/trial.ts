// A trial carves the start of the data, and measures what only the order of the pieces shows.

import { spells } from '../../bits/bytes.js';
import { PAUSE, type Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import { Carver, type Surroundings } from './carver.js';
import type { CarvingData } from './data.js';
import type { StreamModel } from './learn.js';

export interface Trial {
  units: number;
  unitBytes: number;
  /** The units were found among this many bytes, not counting holes. */
  bytes: number;
  /** This many video pictures lie between the first unit and the last. */
  pictures: number;
  hasVideo: boolean;
  /** Unknown data lies between the units so regularly that it is another track or a container's own, and no damage. */
  isInterleaved: boolean;
  surroundings: Surroundings;
}

const MAX_UNITS = 2048;
const MAX_BYTES = 64 * 1024 * 1024;
/** Unknown bytes are tried one by one, which takes far longer than a leap over video. */
const MAX_UNKNOWN_BYTES = 8 * 1024 * 1024;
const MAX_HEADER_BYTES = 64;
/** A distance that this share of the units keep, and at least this many, is the length of a packet header. */
const HEADER_SHARE = 0.05;
const MIN_HEADERS = 4;
/** Muxers change tracks about once a second or more often, and a second has fewer units than this. */
const MAX_CHUNK_UNITS = 64;
const MIN_INTERLEAVED_STRETCHES = 4;
/** A file with one of these major brands has no video. */
const AUDIO_BRANDS = ['M4A ', 'M4B '];
const BRAND_END = 12;

export function* runTrial(data: CarvingData, model: StreamModel, isMp4: boolean): Reader<Trial> {
  const carver = new Carver(data, model, model.configs[0], { isMp4, headerLengths: [], silence: [] });
  const trial = { units: 0, unitBytes: 0, pictures: 0, hasVideo: false };
  const stretches: number[] = [];
  let [knownBytes, pictures, end] = [0, 0, 0];
  for (const piece of carver.pieces()) {
    if (piece instanceof Promise) {
      yield piece;
      continue;
    }
    if (typeof piece === 'number') {
      if (piece > MAX_BYTES || piece - knownBytes > MAX_UNKNOWN_BYTES) break;
      yield PAUSE;
      continue;
    }
    if (piece.kind !== 'unknown') knownBytes += piece.length;
    else if (trial.units > 0 && !(yield* fetching(() => data.hasZeroedSector(piece)))) stretches.push(piece.length);
    trial.hasVideo ||= piece.kind === 'video';
    if (piece.kind === 'video' && piece.startsPicture) pictures++;
    if (piece.kind !== 'unit') continue;
    Object.assign(trial, { unitBytes: trial.unitBytes + piece.length, pictures });
    end = piece.offset + piece.length;
    if (++trial.units === MAX_UNITS) break;
  }
  const headerLengths = isMp4 ? [] : usualLengths(stretches, trial.units);
  const others = stretches.filter((length) => !headerLengths.includes(length));
  const start = yield* fetching(() => data.peek(0, BRAND_END));
  const isAudioOnly = AUDIO_BRANDS.some((brand) => spells(start, 4, `ftyp${brand}`));
  const isInterleaved =
    !isAudioOnly && others.length >= Math.max(MIN_INTERLEAVED_STRETCHES, trial.units / MAX_CHUNK_UNITS);
  const bytes = isInterleaved ? end : Math.min(end, knownBytes);
  return { ...trial, bytes, isInterleaved, surroundings: { isMp4, headerLengths, silence: carver.familiarSilence } };
}

/** Returns the short lengths that recur, the commonest first. */
function usualLengths(stretches: readonly number[], units: number): number[] {
  const countOf = (wanted: number): number => stretches.filter((length) => length === wanted).length;
  return [...new Set(stretches)]
    .filter((length) => length <= MAX_HEADER_BYTES && countOf(length) >= Math.max(MIN_HEADERS, HEADER_SHARE * units))
    .sort((a, b) => countOf(b) - countOf(a));
}
