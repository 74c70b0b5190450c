// This file prepares the mending of an MP4 file where it lies. An index that is wrong may point into the video, so every
// change is first set against the samples of all tracks.

import { bigEndian } from '../../bits/bytes.js';
import { firstWhere } from '../../bits/column.js';
import type { Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { Patch } from '../../items/patch.js';
import type { RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import type { InPlaceDamage } from '../container.js';
import { type Box, boxAt, boxesIn, parseBox } from './boxes.js';
import { sampleRuns } from './samples.js';
import { MAX_UINT32, table } from './write/box.js';

interface Range {
  start: number;
  end: number;
}

interface TrackData {
  id: number;
  table: Box | undefined;
  /** These are the track's runs of samples where the index says they are, in the order of the file. */
  ranges: Range[];
}

/** A chunk offset table has its version, flags and count before the entries. */
const TABLE_HEADER_BYTES = 8;

function obstacle(words: string): AacscopeError {
  return new AacscopeError('unsupported', words);
}

/** Returns the patches that put the index right, and throws if the damage cannot be mended without harm to the rest. */
export function* indexPatches(file: RandomAccess, { trackId, shift, samples }: InPlaceDamage): Reader<Patch[]> {
  const boxes = yield* fetching(() => [...boxesIn(file, { body: 0, end: file.size })]);
  const moov = boxes.find(({ type }) => type === 'moov');
  const media = boxes.flatMap(({ type, body, end }) => (type === 'mdat' ? { start: body, end } : []));
  const tracks = moov ? yield* tracksOf(file, moov) : [];
  const audio = tracks.find(({ id }) => id === trackId);
  if (!audio) throw obstacle('its boxes do not lead to the index');

  const audioRanges = shifted(audio.ranges, shift);
  const fits = (ranges: readonly Range[]): boolean =>
    ranges.every((range) => liesIn(media, range) && !overlaps(audioRanges, range));
  if (shift && !audioRanges.every((range) => liesIn(media, range)))
    throw obstacle('the audio lies outside the mdat box');
  const patches: Patch[] = [];
  const bad = samples.map(({ offset, length }) => ({ start: offset, end: offset + length })).sort(byStart);
  for (const track of tracks) {
    // Some taggers move the offsets of one track, and forget the others.
    const own = track === audio || !shift ? shift : [shift, 0].find((tried) => fits(shifted(track.ranges, tried)));
    if (own === undefined) throw obstacle(`it is not certain where the samples of track ${track.id} lie`);
    if (own) patches.push(yield* fetching(() => offsetsPatch(file, track.table, own)));
    if (track !== audio && shifted(track.ranges, own).some((range) => overlaps(bad, range)))
      throw obstacle('a bad sample shares its bytes with another track');
  }
  const isShared = (range: Range, index: number): boolean => {
    const end = Math.min(range.end, audioRanges[index - 1]?.end ?? 0);
    return end > range.start && overlaps(bad, { start: range.start, end });
  };
  if (audioRanges.some(isShared)) throw obstacle('a bad sample shares its bytes with other samples');
  if (!bad.every((range) => liesIn(media, range))) throw obstacle('a bad sample lies outside the mdat box');
  return patches;
}

function* tracksOf(file: RandomAccess, moov: Box): Reader<TrackData[]> {
  // A table can list the same bytes over and over, so the file's size limits how many samples are looked at.
  let samplesLeft = file.size;
  const trackOf = (trak: Box): TrackData => ({
    id: parseBox(file, boxAt(file, trak, 'tkhd'), 'tkhd').track_id,
    table: boxAt(file, trak, 'mdia/minf/stbl'),
    ranges: [],
  });
  const tracks = yield* fetching(() => [...boxesIn(file, moov)].filter(({ type }) => type === 'trak').map(trackOf));
  for (const track of tracks) {
    for (const run of sampleRuns(file, moov, track)) {
      if (run instanceof Promise) yield run;
      if (!('count' in run)) continue;
      samplesLeft -= run.count;
      if (samplesLeft < 0) throw obstacle('its index lists more samples than the file can hold');
      let end = run.offset;
      for (let sample = 0; sample < run.count; sample++) end += run.sizeOf(sample);
      if (end > run.offset) track.ranges.push({ start: run.offset, end });
    }
    track.ranges.sort(byStart);
  }
  return tracks;
}

function offsetsPatch(file: RandomAccess, stbl: Box | undefined, shift: number): Patch {
  const wide = boxAt(file, stbl, 'co64');
  const box = wide ?? boxAt(file, stbl, 'stco');
  if (!box) throw obstacle('a track has no chunk offsets');
  const width = wide ? 8 : 4;
  const bytes = file.read(box.body, Math.min(box.end, file.size) - box.body);
  const length = Math.min(bigEndian(bytes, 4, 4), Math.floor((bytes.length - TABLE_HEADER_BYTES) / width));
  const offsets = Array.from({ length }, (_, at) => bigEndian(bytes, TABLE_HEADER_BYTES + at * width, width) + shift);
  if (!wide && offsets.some((offset) => offset > MAX_UINT32)) throw obstacle('the true offsets need a larger table');
  const insert = table(width, offsets);
  return { offset: box.body + TABLE_HEADER_BYTES, length: insert.length, insert };
}

function byStart(a: Range, b: Range): number {
  return a.start - b.start;
}

function shifted(ranges: readonly Range[], shift: number): Range[] {
  return ranges.map(({ start, end }) => ({ start: start + shift, end: end + shift }));
}

/** Returns the last of the sorted ranges that starts before `offset`. */
function lastBefore(sorted: readonly Range[], offset: number): Range | undefined {
  return sorted[firstWhere(sorted.length, (at) => (sorted[at] as Range).start >= offset) - 1];
}

function overlaps(sorted: readonly Range[], { start, end }: Range): boolean {
  return (lastBefore(sorted, end)?.end ?? start) > start;
}

function liesIn(sorted: readonly Range[], { start, end }: Range): boolean {
  return (lastBefore(sorted, start + 1)?.end ?? Number.NEGATIVE_INFINITY) >= end;
}
