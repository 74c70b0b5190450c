import { Column } from '../../../bits/column.js';
import type { RandomAccess } from '../../../items/source.js';
import { unlessRefused } from '../../../text/error.js';
import { type Part, partGroup } from '../../outline/part.js';
import { type Box, boxAt, parseBox } from '../boxes.js';
import { fragmentTracks, indexedRuns, readFragment, type SampleRun } from '../samples.js';
import { BOX_WORDS, entryTable } from './box-fields.js';
import { boxPart, boxWith } from './box-parts.js';

// This file finds the entries of an index, or of a fragment, that lead to the sample at an offset.

export class IndexEntries {
  readonly #file: RandomAccess;
  readonly #tables: Partial<Record<'sizes' | 'offsets' | 'chunks' | 'times', Box | undefined>>;
  /** For each chunk, these hold its offset and the number of its first sample. */
  readonly #offsets = new Column(Float64Array);
  readonly #firstSamples = new Column(Float64Array);
  /** For each entry of stsc and of stts, these hold the first chunk or sample that it is for. */
  readonly #firstChunks = new Column(Float64Array);
  readonly #firstTimed = new Column(Float64Array);
  #isInOrder = true;
  /** The samples of the first run start at 0, so it gives the size of any. */
  #sizeOf: SampleRun['sizeOf'] | undefined;

  constructor(file: RandomAccess, table: Box | undefined) {
    const box = (...types: string[]): Box | undefined => types.map((type) => boxAt(file, table, type)).find(Boolean);
    this.#file = file;
    this.#tables = {
      sizes: box('stsz', 'stz2'),
      offsets: box('co64', 'stco'),
      chunks: box('stsc'),
      times: box('stts'),
    };
    let sample = 0;
    for (const { offset, count, sizeOf } of indexedRuns(file, table)) {
      this.#sizeOf ??= sizeOf;
      this.#isInOrder &&= this.#offsets.length === 0 || offset >= this.#offsets.at(this.#offsets.length - 1);
      this.#offsets.push(offset);
      this.#firstSamples.push(sample);
      sample += count;
    }
    this.#firstSamples.push(sample);
    if (sample === 0) return;
    for (const first of parseBox(file, this.#tables.chunks, 'stsc').first_chunk) this.#firstChunks.push(first - 1);
    let timed = 0;
    for (const samples of unlessRefused(() => parseBox(file, this.#tables.times, 'stts').sample_counts) ?? []) {
      this.#firstTimed.push(timed);
      timed += samples;
    }
  }

  /** Returns the tables with the one entry of each that concerns the sample, or nothing if no sample holds this byte. */
  leadingTo(offset: number): Part[] {
    const [chunk, sizeOf] = [this.#chunkBefore(offset), this.#sizeOf];
    if (chunk < 0 || !sizeOf) return [];
    const first = this.#firstSamples.at(chunk);
    const count = this.#firstSamples.at(chunk + 1) - first;
    const place = placeInRun({ offset: this.#offsets.at(chunk), count, sizeOf: (at) => sizeOf(first + at) }, offset);
    if (place === undefined) return [];
    const sample = first + place;
    const { sizes, offsets, chunks, times } = this.#tables;
    return [
      ...tableWith(this.#file, sizes, sample, `sample ${sample + 1}`),
      ...tableWith(this.#file, offsets, chunk, `chunk ${chunk + 1}`),
      ...tableWith(this.#file, chunks, this.#firstChunks.floor(chunk), `sample ${place + 1} of chunk ${chunk + 1}`),
      ...tableWith(this.#file, times, this.#firstTimed.floor(sample), `sample ${sample + 1}`),
    ];
  }

  /** Returns the chunk that starts nearest before a byte. An editor may have left the chunks in any order. */
  #chunkBefore(offset: number): number {
    const offsets = this.#offsets;
    if (this.#isInOrder) return offsets.floor(offset);
    let nearest = -1;
    for (let at = 0; at < offsets.length; at++)
      if (offsets.at(at) <= offset && (nearest < 0 || offsets.at(at) >= offsets.at(nearest))) nearest = at;
    return nearest;
  }
}

/** Returns a fragment with only the run, and the entry of that, which hold the byte at `offset`. */
export function fragmentLeadingTo(file: RandomAccess, moov: Box, moof: Box, trackId: number, offset: number): Part[] {
  const runs = readFragment(file, moof, fragmentTracks(file, moov, trackId))?.runs ?? [];
  const places = runs.map((run) => placeInRun(run, offset));
  const at = places.findIndex((place) => place !== undefined);
  const [boxes, place] = [runs[at]?.fragment, places[at]];
  if (!boxes || place === undefined) return [];
  const whole = (parent: Box, type: string): Part[] =>
    [boxAt(file, parent, type) ?? []].flat().map((box) => boxPart(file, box));
  const { traf, trun } = boxes;
  const run = boxWith(file, trun, entryTable(file, trun)?.entry(place, `sample ${place + 1}`) ?? []);
  return [
    boxWith(file, moof, [
      ...whole(moof, 'mfhd'),
      boxWith(file, traf, [...whole(traf, 'tfhd'), ...whole(traf, 'tfdt'), run]),
    ]),
  ];
}

function tableWith(file: RandomAccess, box: Box | undefined, at: number, meaning: string): Part[] {
  if (!box) return [];
  const entry = entryTable(file, box)?.entry(at, meaning);
  return [entry?.length ? partGroup(box.type, box, () => entry, BOX_WORDS[box.type]) : boxWith(file, box, [])];
}

function placeInRun(run: Pick<SampleRun, 'offset' | 'count' | 'sizeOf'>, offset: number): number | undefined {
  for (let [place, end] = [0, run.offset]; place < run.count && end <= offset; place++) {
    end += run.sizeOf(place);
    if (end > offset) return place;
  }
  return undefined;
}
