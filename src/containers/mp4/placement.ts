// This step sets the runs of an index against the file. It moves them to where their samples are, and says why.

import { fetching, type Wait } from '../../items/fetching.js';
import { CHUNK_BYTES } from '../../items/source.js';
import type { TransportEvent } from '../../items/transport-event.js';
import { count } from '../../text/words.js';
import type { AudioTrack } from './audio-tracks.js';
import type { Box } from './boxes.js';
import type { Layout } from './layout.js';
import { Prover, type Sample } from './prover.js';
import { configOfRun, lastIndexedRun, NOWHERE, partOfRun, type SampleRun, sampleRuns } from './samples.js';
import { type ShiftChange, ShiftFinder } from './shift.js';
import { fragmentHints, indexHints, type ShiftHints } from './shift-hints.js';

/** An intact index costs one more walk for this many samples. */
export const BATCH_SAMPLES = 256;

/** A box among these is a stretch of the file that cannot be read. */
export type Placed = SampleRun | Box | TransportEvent | AppendedStream | Wait;

/** A plain AAC stream lies behind the boxes, from this offset to the end of the file. */
export interface AppendedStream {
  appendedAt: number;
}

export function* placedRuns(
  layout: Layout,
  moov: Box,
  track: AudioTrack,
  holdsAudio: (bytes: Uint8Array) => boolean,
): Generator<Placed> {
  const placement = new Placement(layout, track);
  if (layout.fault) yield layout.fault;
  for (const run of sampleRuns(layout.file, moov, track)) {
    if (run instanceof Promise) yield run;
    else yield* placement.add(run);
  }
  yield* placement.flush();
  yield* placement.unfilledSize();
  yield* placement.audioBehind(holdsAudio);
}

/** Divides a run that has no place, so that its blocks can be sought. No more are sought than the file has bytes. */
export function* inBatches(run: SampleRun, limit: number): Generator<SampleRun> {
  const step = run.count > limit ? run.count : BATCH_SAMPLES;
  for (let from = 0; from < run.count; from += step)
    yield partOfRun(run, from, Math.min(run.count, from + step), NOWHERE);
}

export function shiftEvent(offset: number, shift: number): TransportEvent {
  const distance = `${count(Math.abs(shift), 'byte')} ${shift > 0 ? 'later' : 'earlier'}`;
  const detail = shift
    ? `the samples lie ${distance} than the index says`
    : 'the samples lie where the index says again';
  return { code: 'wrong-offsets', offset, length: 0, shift, detail };
}

class Placement {
  readonly #layout: Layout;
  readonly #track: AudioTrack;
  readonly #prover: Prover;
  readonly #finder: ShiftFinder;
  #hints: ShiftHints | undefined;
  #runs: SampleRun[] = [];
  #samples: Sample[] = [];
  /** An index may claim any number of samples, so no more are looked at than the file has bytes. */
  #samplesSeen = 0;
  #isFirstBatch = true;
  #shift = 0;
  /** The last run ended here. After bytes were lost, samples that would start before `#floor` were among them. */
  #end = 0;
  #floor = 0;
  #hasBoxFault: boolean;
  #lacksSamples = false;
  #endsInJunk = false;

  constructor(layout: Layout, track: AudioTrack) {
    this.#layout = layout;
    this.#track = track;
    this.#prover = new Prover(layout.file);
    this.#finder = new ShiftFinder(layout.file, this.#prover);
    this.#hasBoxFault = layout.fault !== undefined;
  }

  *add(run: SampleRun | Box): Generator<Placed> {
    if ('type' in run || run.fragment?.moof !== this.#runs[0]?.fragment?.moof) yield* this.flush();
    this.#endsInJunk = 'type' in run;
    if ('type' in run) return yield run;
    if (run.offset === NOWHERE) {
      yield* this.flush();
      this.#lacksSamples = true;
      return yield* inBatches(run, this.#layout.file.size);
    }
    const config = configOfRun(this.#track, run);
    let [sample, offset] = [0, run.offset];
    do {
      if (this.#samplesSeen > this.#layout.file.size) {
        yield* this.flush();
        return yield partOfRun(run, sample, run.count, offset + this.#shift);
      }
      const end = Math.min(run.count, sample + BATCH_SAMPLES - this.#samples.length);
      this.#runs.push(partOfRun(run, sample, end, offset));
      for (; sample < end; offset += run.sizeOf(sample++), this.#samplesSeen++)
        this.#samples.push({ offset, size: run.sizeOf(sample), config });
      if (Math.max(this.#samples.length, this.#runs.length) === BATCH_SAMPLES) yield* this.flush();
    } while (sample < run.count);
  }

  *flush(): Generator<Placed> {
    if (this.#runs.length === 0) return;
    const [runs, samples, changes] = [this.#runs, this.#samples, yield* this.#changes()];
    [this.#runs, this.#samples, this.#isFirstBatch] = [[], [], false];
    let first = 0;
    for (const run of runs) {
      if (run.count === 0) yield run;
      for (let from = 0, to = 0; from < run.count; from = to) {
        while (changes[0] && changes[0].from <= first + from)
          yield* this.#changeShift((changes.shift() as ShiftChange).shift, samples[first + from]?.offset ?? 0, run);
        const own = samples.slice(first + from, Math.min(first + run.count, changes[0]?.from ?? samples.length));
        const isThere = this.#isThere(own[0] as Sample);
        const other = own.findIndex((sample) => this.#isThere(sample) !== isThere);
        const part = other < 0 ? own : own.slice(0, other);
        to = from + part.length;
        yield* this.#place(partOfRun(run, from, to, NOWHERE), isThere ? part : []);
      }
      first += run.count;
    }
  }

  /** Reports a media box that claims far more than the file has, although no sample is missing. */
  *unfilledSize(): Generator<Placed> {
    const { media, file } = this.#layout;
    const last = media.at(-1);
    if (!last || last.end <= 2 * file.size || this.#lacksSamples) return;
    yield* this.#boxFault(last.start, `the mdat box claims ${last.end - last.start} bytes, far more than the file has`);
  }

  /** Reports a plain stream that was appended to the file, which must not be left out unsaid. */
  *audioBehind(holdsAudio: (bytes: Uint8Array) => boolean): Generator<Placed> {
    const { file, boxesEnd } = this.#layout;
    const start = Math.max(boxesEnd, this.#end);
    if (this.#endsInJunk || start >= file.size) return;
    if (holdsAudio(yield* fetching(() => file.read(start, CHUNK_BYTES)))) yield { appendedAt: start };
  }

  *#changes(): Generator<Wait, ShiftChange[]> {
    const [run, sample] = [this.#runs[0], this.#samples[0]];
    if (!run || !sample) return [];
    const { fragment } = run;
    const prover = this.#prover;
    const suggest = (): ShiftHints => (fragment ? fragmentHints(this.#layout, fragment) : this.#indexHints());
    // Silent samples fit in each other's places, and some codecs are not walked, so the boxes alone decide at the start.
    const canProve = prover.canProve(sample.config);
    const exact = yield* fetching(() =>
      this.#isFirstBatch && !(canProve && prover.fits(sample, 0)) ? suggest().exact : undefined,
    );
    if (exact && (!canProve || (yield* fetching(() => prover.fits(sample, exact))))) return [{ from: 0, shift: exact }];
    return canProve ? yield* fetching(() => this.#finder.changes(this.#samples, this.#shift, suggest)) : [];
  }

  #indexHints(): ShiftHints {
    this.#hints ??= indexHints(this.#layout, lastIndexedRun(this.#layout.file, this.#track));
    return this.#hints;
  }

  *#changeShift(shift: number, offset: number, { fragment }: SampleRun): Generator<Placed> {
    this.#floor = shift < this.#shift && !fragment ? this.#end : 0;
    this.#shift = shift;
    if (shift === 0) return;
    yield shiftEvent(Math.max(offset + shift, this.#floor), shift);
    // Bytes that were gained or lost also put the size of the media box out.
    this.#hasBoxFault = true;
  }

  /** A sample is not there if it lay in bytes that were lost, or if the index itself stands in its place. */
  #isThere({ offset, size }: Sample): boolean {
    const [start, { moov }] = [offset + this.#shift, this.#layout];
    return start >= this.#floor && !(moov && start >= moov.start && start < moov.end && !this.#isInMedia(start, size));
  }

  #isInMedia(start: number, size: number): boolean {
    return this.#layout.media.some(({ body, end }) => start >= body && start + size <= end);
  }

  /** Hands on a run at the place of its samples, or as missing if it has none. */
  *#place(run: SampleRun, samples: readonly Sample[]): Generator<Placed> {
    const [first, last] = [samples[0], samples.at(-1)];
    const start = first ? first.offset + this.#shift : NOWHERE;
    const end = last ? last.offset + last.size + this.#shift : Number.POSITIVE_INFINITY;
    if (end > this.#layout.file.size) this.#lacksSamples = true;
    else {
      this.#end = end;
      if (!run.fragment && !this.#hasBoxFault && !this.#isInMedia(start, end - start))
        yield* this.#boxFault(start, 'the samples lie outside the mdat box, whose header must be wrong');
    }
    yield { ...run, offset: start };
  }

  *#boxFault(offset: number, detail: string): Generator<Placed> {
    if (!this.#hasBoxFault) yield { code: 'damaged-box', offset, length: 0, detail };
    this.#hasBoxFault = true;
  }
}
