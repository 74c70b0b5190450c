import { bigEndian, byteAt, findText } from '../../bits/bytes.js';
import { CHUNK_BYTES, type RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { count } from '../../text/words.js';
import type { ContainerQuirk } from '../quirks.js';
import { type AudioTrack, audioTracks, MAX_ENTRIES } from './audio-tracks.js';
import { BOX_HEADER_BYTES, type Box, boxAt, boxesIn, parseBox } from './boxes.js';
import type { Movie } from './movie.js';
import { sampleCount } from './samples.js';

// An index may lead to every sample and yet be one that players refuse. This file holds it against its own rules.

const PARENTS = new Set('moov trak edts mdia minf dinf stbl mvex'.split(' '));
/** These boxes must be there, each with at least so many bytes in version 0 and in version 1. */
const REQUIRED: readonly [path: string, ...bytes: number[]][] = [
  ['tkhd', 84, 96],
  ['mdia/mdhd', 24, 36],
  ['mdia/minf/stbl/stts', 8],
];
/** Each of these tables has a count after its version and flags, and then entries of at least so many bytes. */
const ENTRY_BYTES: Readonly<Record<string, number>> = {
  stsd: 16,
  dref: 12,
  stts: 8,
  ctts: 8,
  stsc: 12,
  stco: 4,
  co64: 8,
  stss: 4,
  elst: 12,
};
const TABLE_HEADER_BYTES = 8;
/** Boxes nest no deeper than this in an index, and a file that has more of them is not looked at any further. */
const MAX_DEPTH = 5;
const MAX_BOXES = 4096;

/** Says which box does not fill its parent, or has no room for what it counts. */
export function structureFault(file: RandomAccess, moov: Box): string | undefined {
  const queue = [{ parent: moov, depth: 0 }];
  for (const { parent, depth } of queue) {
    let end = parent.body;
    for (const box of boxesIn(file, parent)) {
      if (box.end > parent.end) return `the ${box.type} box reaches past the end of its ${parent.type} box`;
      if (queue.length >= MAX_BOXES) return undefined;
      if (PARENTS.has(box.type) && depth < MAX_DEPTH) queue.push({ parent: box, depth: depth + 1 });
      // The entries of these two tables are boxes.
      if (box.type === 'stsd' || box.type === 'dref') {
        if (entryCount(file, box) === 0) return `the ${box.type} box counts no entries`;
        queue.push({ parent: { ...box, body: box.body + TABLE_HEADER_BYTES }, depth: MAX_DEPTH });
      }
      const entryBytes = ENTRY_BYTES[box.type];
      if (entryBytes && TABLE_HEADER_BYTES + entryCount(file, box) * entryBytes > box.end - box.body)
        return `the ${box.type} box counts more entries than it holds`;
      end = box.end;
    }
    // QuickTime may end a list of boxes with a few zeros.
    if (parent.end - end >= BOX_HEADER_BYTES) return `the boxes in the ${parent.type} box do not fill it`;
  }
  return undefined;
}

function entryCount(file: RandomAccess, table: Box | undefined): number {
  return table ? bigEndian(file.read(table.body + 4, 4), 0, 4) : 0;
}

/** A fault of an index is damage, and a quirk stops only some player. */
export interface IndexFindings {
  fault: string | undefined;
  quirks: ContainerQuirk[];
  /** The other tables agree that there are this many more samples than have a size. */
  unsized: number;
}

export function checkIndex({ layout: { file }, moov, track }: Movie): IndexFindings {
  const found: IndexFindings = { fault: undefined, quirks: [], unsized: 0 };
  try {
    found.fault =
      structureFault(file, moov) ??
      lackingBox(file, moov, ['mvhd', 100, 112]) ??
      REQUIRED.map((box) => lackingBox(file, track.trak, box)).find(Boolean) ??
      disagreement(file, track, found) ??
      (hidesAudio(file, moov) ? 'a track with a sound header (smhd) is too damaged to be read as audio' : undefined);
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    found.fault = 'a table of the audio track cannot be read';
  }
  return found;
}

/** Says whether the index has a sound track that a damaged name keeps from being read. An editor removes one by naming it free. */
function hidesAudio(file: RandomAccess, moov: Box): boolean {
  const { audio } = audioTracks(file, moov);
  return [...boxesIn(file, moov)].some((box) => {
    const isSound = box.type !== 'free' && box.type !== 'skip' && boxAt(file, box, 'mdia/minf/smhd');
    const track = isSound ? audio.find(({ trak }) => trak.start === box.start) : undefined;
    if (!track?.codec.startsWith('"')) return Boolean(isSound) && !track;
    const stsd = boxAt(file, track.table, 'stsd');
    return (
      stsd !== undefined && findText(file.read(stsd.body, Math.min(stsd.end - stsd.body, CHUNK_BYTES)), 'esds') >= 0
    );
  });
}

function lackingBox(file: RandomAccess, parent: Box, [path, ...bytes]: (typeof REQUIRED)[number]): string | undefined {
  const [box, type] = [boxAt(file, parent, path), path.slice(-4)];
  if (!box) return `there is no ${type} box`;
  const needed = bytes[byteAt(file.read(box.body, 1), 0)];
  return needed && box.end - box.body >= needed ? undefined : `the ${type} box is not as its version says`;
}

function disagreement(file: RandomAccess, { table, entries }: AudioTrack, found: IndexFindings): string | undefined {
  const { quirks } = found;
  const [stsd, stsz, stss, offsets] = ['stsd', 'stsz', 'stss', 'stco'].map((type) => boxAt(file, table, type));
  if (stsd && entryCount(file, stsd) > entries.length && entries.length < MAX_ENTRIES)
    return 'the stsd box counts more entries than it holds';
  // A size for all samples stands where the other tables have their count.
  if (stsz && entryCount(file, stsz) > 0 && stsz.end - stsz.body > 2 * TABLE_HEADER_BYTES)
    return 'the stsz box gives one size for all samples, and yet lists sizes';
  const samples = sampleCount(file, table);
  const timed = parseBox(file, boxAt(file, table, 'stts'), 'stts').sample_counts.reduce((sum, some) => sum + some, 0);
  if (samples === 0 && timed === 0) return undefined;
  const chunks = entryCount(file, boxAt(file, table, 'co64') ?? offsets);
  const {
    first_chunk: firsts,
    samples_per_chunk: sizes,
    sample_description_index: descriptions,
  } = parseBox(file, boxAt(file, table, 'stsc'), 'stsc');
  if (firsts[0] !== 1 || firsts.some((first, at) => first <= (firsts[at - 1] ?? 0)))
    return 'the stsc box names chunks out of order';
  if (descriptions.some((number) => !entries[number - 1]))
    return 'the stsc box names a description that does not exist';
  const upTo = (at: number): number => Math.min(firsts[at] ?? chunks + 1, chunks + 1);
  const room = sizes.reduce((sum, size, at) => sum + size * (upTo(at + 1) - upTo(at)), 0);
  const lastSize = sizes.findLast((_, at) => upTo(at) <= chunks) ?? 0;
  if (room === timed) found.unsized = Math.max(0, timed - samples);
  if (timed !== samples) return `the stts box times ${count(timed, 'sample')}, and the stsz box lists ${samples}`;
  if (room < samples || (room > samples && (room - samples) % lastSize !== 0))
    return `the stsc box has room for ${count(room, 'sample')}, and the stsz box lists ${samples}`;
  if (room > samples) quirks.push('surplus-chunk');
  if (sizes.includes(0)) quirks.push('empty-chunk');
  if (stss && entryCount(file, stss) === 0) quirks.push('no-sync-samples');
  return undefined;
}
