// This file finds where the samples of a track lie, from the index and from any fragments.

import { bigEndian } from '../../bits/bytes.js';
import { fetching, type Wait } from '../../items/fetching.js';
import type { TrackConfig } from '../../items/packet.js';
import type { RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import type { AudioTrack } from './audio-tracks.js';
import { type Box, boxAt, boxesIn, damagedIndex, fragmentsIn, parseBox } from './boxes.js';
import { FragmentNumbers } from './fragment-numbers.js';
import { trackIdOf, traksOf } from './headers.js';
import { fragmentStart, runTimes, type SampleTime, sampleTimes } from './sample-times.js';

/** A run with this offset counts as missing, unless its blocks are found by carving. */
export const NOWHERE = -1;

/** A sample run is a series of samples that lie one after another in the file. */
export interface SampleRun {
  offset: number;
  count: number;
  sizeOf(sample: number): number;
  /** This is the number of the samples' description, counted from 1. */
  description: number;
  /** This gives the time of each sample in turn, where the file says it. */
  times?: Iterator<SampleTime, undefined> | undefined;
  /** The first run of a fragment says how many fragments are missing before it, by their numbers. */
  skippedFragments?: number | undefined;
  /** A run of a fragment has its offset counted from `base`, and had this many samples before it was divided. */
  fragment?: { moof: Box; traf: Box; trun: Box; base: number; samples: number; opensWithSync: boolean };
  /** These are the samples' bytes, if they have been read already. */
  bytes?: Uint8Array | undefined;
}

/** Returns the run's sample description. An unknown number stands for the first. */
export function configOfRun({ entries }: Pick<AudioTrack, 'entries'>, { description }: SampleRun): TrackConfig {
  return entries[description - 1] ?? entries[0] ?? {};
}

/** Returns the samples of a run from number `from` up to `to`, as a run at `offset`. */
export function partOfRun(run: SampleRun, from: number, to: number, offset: number): SampleRun {
  const part = { ...run, offset, count: to - from };
  return from === 0 ? part : { ...part, sizeOf: (sample) => run.sizeOf(from + sample), skippedFragments: undefined };
}

// These are the flags of a track fragment header (tfhd).
export const BASE_DATA_OFFSET = 0x1;
export const DESCRIPTION_INDEX = 0x2;
export const DEFAULT_DURATION = 0x8;
export const DEFAULT_SIZE = 0x10;
export const DEFAULT_FLAGS = 0x20;
const BASE_IS_MOOF = 0x20000;

// These are the flags of a track run (trun).
export const DATA_OFFSET = 0x1;
export const FIRST_SAMPLE_FLAGS = 0x4;
export const SAMPLE_DURATION = 0x100;
export const SAMPLE_SIZE = 0x200;

export const SAMPLE_FLAGS = 0x400;
/** This is among the flags of a sample. */
const IS_NON_SYNC = 0x10000;
/** A media box may hold this many bytes besides its samples. */
const MAX_SPARE_BYTES = 15;
const MAX_RUN_SAMPLES = 1 << 24;

/** Yields the runs of a track in order. A stretch that cannot be read, or media that no fragment lists, is yielded as a box. */
export function* sampleRuns(
  file: RandomAccess,
  moov: Box,
  track: Pick<AudioTrack, 'id' | 'table'>,
): Generator<SampleRun | Box | Wait> {
  const indexed = yield* fetching(() => indexedRuns(file, track.table));
  yield* indexed;
  const mvex = yield* fetching(() => boxAt(file, moov, 'mvex'));
  if (!mvex) return;
  const tracks = yield* fetching(() => fragmentTracks(file, moov, track.id));
  const numbers = new FragmentNumbers(file);
  let skippedFragments = 0;
  // The index itself lists the media before the first fragment, if it lists any.
  let listedBytes = Array.isArray(indexed) ? 0 : Number.POSITIVE_INFINITY;
  for (const box of fragmentsIn(file)) {
    if (box instanceof Promise) {
      yield box;
      continue;
    }
    if (box.type === 'mdat') {
      const length = Math.min(box.end, file.size) - box.body;
      if (length > listedBytes + MAX_SPARE_BYTES) yield { ...box, unlisted: length - listedBytes };
      listedBytes = Math.max(0, listedBytes - length);
      continue;
    }
    if (box.type === 'moof') skippedFragments += yield* fetching(() => numbers.skippedBefore(box));
    const fragment = box.type === 'moof' ? yield* fetching(() => readFragment(file, box, tracks)) : undefined;
    const [first, ...rest] = fragment?.runs ?? [box];
    listedBytes = fragment?.bytes ?? 0;
    if (!first) continue;
    yield 'type' in first ? first : { ...first, skippedFragments };
    yield* rest;
    if (!('type' in first)) skippedFragments = 0;
  }
}

/** A fragment has these runs of one track, and lists so many bytes for all tracks. */
interface Fragment {
  runs: SampleRun[];
  bytes: number;
}

/** Returns undefined if the fragment is damaged, so that the others are still read. */
export function readFragment(file: RandomAccess, moof: Box, tracks: FragmentTracks): Fragment | undefined {
  try {
    return boxAt(file, moof, 'traf') && fragmentRuns(file, moof, tracks);
  } catch (error) {
    if (error instanceof AacscopeError) return undefined;
    throw error;
  }
}

export function lastIndexedRun(file: RandomAccess, track: AudioTrack): SampleRun | undefined {
  let last: SampleRun | undefined;
  for (const run of indexedRuns(file, track.table)) if (run.count > 0) last = run;
  return last;
}

/** Reads the tables at once, so that going through the runs needs no more of the file. */
export function indexedRuns(file: RandomAccess, table: Box | undefined): Iterable<SampleRun> {
  const sizes = sampleSizes(file, table);
  if (sizes.count === 0) return [];
  const wide = boxAt(file, table, 'co64');
  const { chunk_offsets: offsets } = wide
    ? parseBox(file, wide, 'co64')
    : parseBox(file, boxAt(file, table, 'stco'), 'stco');
  const chunks = parseBox(file, boxAt(file, table, 'stsc'), 'stsc');
  const times = sampleTimes(file, boxAt(file, table, 'stts'));
  return runsOf(sizes, offsets, chunks, times);
}

function* runsOf(
  sizes: Pick<SampleRun, 'count' | 'sizeOf'>,
  offsets: readonly number[],
  chunks: Record<'first_chunk' | 'samples_per_chunk' | 'sample_description_index', readonly number[]>,
  times: SampleRun['times'],
): Generator<SampleRun> {
  let [entry, sample] = [0, 0];
  for (const [index, offset] of offsets.entries()) {
    while ((chunks.first_chunk[entry + 1] ?? Number.POSITIVE_INFINITY) <= index + 1) entry++;
    const [first, count] = [sample, Math.min(chunks.samples_per_chunk[entry] ?? 0, sizes.count - sample)];
    yield {
      offset,
      count,
      sizeOf: (at) => sizes.sizeOf(first + at),
      description: chunks.sample_description_index[entry] ?? 1,
      times,
    };
    sample += count;
  }
  if (sample < sizes.count)
    yield {
      offset: NOWHERE,
      count: sizes.count - sample,
      sizeOf: (at) => sizes.sizeOf(sample + at) || 1,
      description: 1,
      times,
    };
}

/** Both kinds of table of sizes have their count in the same place. */
export function sampleCount(file: RandomAccess, table: Box | undefined): number {
  const sizes = boxAt(file, table, 'stsz') ?? boxAt(file, table, 'stz2');
  return sizes ? bigEndian(file.read(sizes.body + 8, 4), 0, 4) : 0;
}

function sampleSizes(file: RandomAccess, table: Box | undefined): Pick<SampleRun, 'count' | 'sizeOf'> {
  const [plain, compact] = [boxAt(file, table, 'stsz'), boxAt(file, table, 'stz2')];
  const fields = plain && file.read(plain.body + 4, 8);
  // One size for all needs no table, however many samples are claimed.
  const common = fields ? bigEndian(fields, 0, 4) : 0;
  if (fields && common) return { count: bigEndian(fields, 4, 4), sizeOf: () => common };
  const sizes =
    compact && !plain ? parseBox(file, compact, 'stz2').sample_sizes : parseBox(file, plain, 'stsz').sample_sizes;
  return { count: sizes.length, sizeOf: (sample) => sizes[sample] ?? 0 };
}

type TrackDefaults = readonly {
  track_id: number;
  default_sample_size: number;
  default_sample_duration: number;
  default_sample_flags: number;
  default_sample_description_index: number;
}[];

/** `id` is the track that is read, among the `ids` that the index has. */
interface FragmentTracks {
  id: number;
  ids: ReadonlySet<number>;
  defaults: TrackDefaults;
}

export function fragmentTracks(file: RandomAccess, moov: Box, id: number): FragmentTracks {
  const mvex = boxAt(file, moov, 'mvex');
  const boxes = mvex ? [...boxesIn(file, mvex)].filter(({ type }) => type === 'trex') : [];
  return {
    id,
    ids: new Set(traksOf(file, moov).map((trak) => trackIdOf(file, trak))),
    defaults: boxes.map((box) => parseBox(file, box, 'trex')),
  };
}

function fragmentRuns(file: RandomAccess, moof: Box, { id, ids, defaults }: FragmentTracks): Fragment {
  const fragment: Fragment = { runs: [], bytes: 0 };
  // Unless it says otherwise, a track's data follows that of the track before it.
  let next = moof.start;
  for (const traf of boxesIn(file, moof)) {
    if (traf.type !== 'traf') continue;
    const header = parseBox(file, boxAt(file, traf, 'tfhd'), 'tfhd');
    const track = defaults.find(({ track_id }) => track_id === header.track_id);
    const base =
      header.flags & BASE_DATA_OFFSET ? header.base_data_offset : header.flags & BASE_IS_MOOF ? moof.start : next;
    const size = header.flags & DEFAULT_SIZE ? header.default_sample_size : (track?.default_sample_size ?? 0);
    const description =
      header.flags & DESCRIPTION_INDEX
        ? header.default_sample_description_index
        : (track?.default_sample_description_index ?? 1);
    const duration =
      header.flags & DEFAULT_DURATION ? header.default_sample_duration : (track?.default_sample_duration ?? 0);
    const flags = header.flags & DEFAULT_FLAGS ? header.default_sample_flags : (track?.default_sample_flags ?? 0);
    let time = fragmentStart(file, boxAt(file, traf, 'tfdt'));
    next = base;
    for (const box of boxesIn(file, traf)) {
      if (box.type !== 'trun') continue;
      if (bigEndian(file.read(box.body + 4, 4), 0, 4) > MAX_RUN_SAMPLES)
        throw damagedIndex('a fragment claims too many samples');
      const run = parseBox(file, box, 'trun');
      const offset = run.flags & DATA_OFFSET ? base + run.data_offset : next;
      const sizes = run.flags & SAMPLE_SIZE ? run.sample_size : undefined;
      const count = sizes?.length ?? (size && run.sample_count);
      next = offset + (sizes?.reduce((sum, one) => sum + one, 0) ?? size * count);
      if (ids.has(header.track_id)) fragment.bytes += next - offset;
      if (header.track_id !== id) continue;
      const firstFlags =
        run.flags & FIRST_SAMPLE_FLAGS
          ? run.first_sample_flags
          : run.flags & SAMPLE_FLAGS
            ? run.sample_flags[0]
            : flags;
      const durations = run.flags & SAMPLE_DURATION ? run.sample_duration : undefined;
      const times = time === undefined ? undefined : runTimes(time, (sample) => durations?.[sample] ?? duration);
      fragment.runs.push({
        offset,
        count,
        sizeOf: (sample) => sizes?.[sample] ?? size,
        description,
        times,
        fragment: { moof, traf, trun: box, base, samples: count, opensWithSync: !((firstFlags ?? 0) & IS_NON_SYNC) },
      });
      if (time !== undefined) time += durations?.reduce((sum, one) => sum + one, 0) ?? duration * count;
    }
  }
  return fragment;
}
