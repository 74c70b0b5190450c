// This file copies the samples that an index lists from the file into packets.

import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import { BitReader } from '../../bits/bit-reader.js';
import { spells } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { Continuity, TrackConfig } from '../../items/packet.js';
import { CHUNK_BYTES, type RandomAccess } from '../../items/source.js';
import { count } from '../../text/words.js';
import { appendedWords } from '../appended-stream.js';
import type { AudioTrack } from './audio-tracks.js';
import { BOX_HEADER_BYTES, type Box, boxAt, COPY, damagedIndex } from './boxes.js';
import { BATCH_SAMPLES, type Placed } from './placement.js';
import type { JoinedClock } from './sample-times.js';
import { configOfRun, type SampleRun } from './samples.js';

/** A sample above this size counts as missing, since no access unit comes near it. */
const MAX_SAMPLE_BYTES = 1024 * 1024;
/** An ALS sample holds all frames from one random access point to the next, which may be the whole track. */
const MAX_UNTIMED_SAMPLE_BYTES = 256 * 1024 * 1024;

const BROKEN_BOXES = 'the boxes break off here, and any frames in them cannot be found';

/** A sample writer copies samples from the file to the output as packets, and counts those that the file lacks. */
export class SampleWriter {
  readonly #file: RandomAccess;
  readonly #origin: number;
  readonly #track: Pick<AudioTrack, 'entries' | 'timescale'>;
  readonly #clock: JoinedClock;
  readonly #output: ByteWindow;
  readonly #maxSampleBytes: number;
  /** This many samples have been missing since the last that was there. `length` bytes are left of the first. */
  #missing: { units: number; offset: number; length: number } | undefined;
  /** The current fragment has had this many samples so far. */
  #fragmentSamples = 0;
  #continuity: Continuity | undefined;
  /**
   * This many more bytes may be read. A table can list the same bytes over and over, so the file's size is the limit.
   */
  #bytesLeft: number;
  #sinceYield = 0;
  /** The missing samples are a fragment's, whose count later timestamps can put right. */
  #isTimedFragment = false;
  /** The samples so far measure a stretch that cannot be read. */
  readonly #written = { units: 0, bytes: 0, end: 0 };
  /** Such a stretch before the first samples waits for them. */
  #leading: Pick<Box, 'start' | 'end'> | undefined;
  /** A broken moof is counted with all its samples, and this many of them lie in the bytes after `end`. */
  #surplus: { end: number; units: number } | undefined;

  constructor(
    file: RandomAccess,
    origin: number,
    track: Pick<AudioTrack, 'entries' | 'timescale'>,
    clock: JoinedClock,
    output: ByteWindow,
  ) {
    this.#file = file;
    this.#origin = origin;
    this.#track = track;
    this.#clock = clock;
    this.#output = output;
    this.#bytesLeft = file.size;
    this.#maxSampleBytes = track.entries.some(hasUnknownLength) ? MAX_UNTIMED_SAMPLE_BYTES : MAX_SAMPLE_BYTES;
  }

  /** Writes a run of samples. It yields after each chunk's worth of bytes, so that the caller can catch up or stop. */
  *#write(run: SampleRun): Reader {
    const { offset, count: total, sizeOf, times, bytes = new Uint8Array() } = run;
    const config = configOfRun(this.#track, run);
    this.#spend(bytes.length);

    yield* fetching(() => this.#markLeading(run));
    this.#followNumbers(run);
    const { timescale } = this.#track;
    // Neighbouring samples are read from the file together.
    let held = { start: offset, bytes };
    for (let sample = 0, at = offset; sample < total; sample++) {
      const length = sizeOf(sample);
      if (!this.#isReadable(at, length)) {
        // The samples that are missing take their time with them.
        for (let left = Math.min(total - sample, BATCH_SAMPLES); left > 0; left--) times?.next();
        this.#isTimedFragment = run.fragment !== undefined && times !== undefined;
        return this.#countMissing(at, length, total - sample);
      }
      const ticks = timescale ? times?.next().value : undefined;
      if (length === 0) continue;
      if (at + length > held.start + held.bytes.length) {
        let batch = length;
        for (
          let next = sample + 1;
          next < total && batch < CHUNK_BYTES && this.#isReadable(at + batch, sizeOf(next));
          next++
        )
          batch += sizeOf(next);
        held = { start: at, bytes: yield* fetching(() => this.#read(at, batch)) };
      }
      const timestamp = ticks && this.#clock.timeOf(ticks.start / timescale);
      const duration = ticks && ticks.duration / timescale;
      if (this.#missing) this.#markMissing(0);
      this.#output.startPacket({ kind: 'unit', timestamp, duration, continuity: this.#continuity, length, config });
      this.#continuity = undefined;
      this.#output.write(held.bytes.subarray(at - held.start, at - held.start + length), this.#origin + at);
      at += length;
      this.#written.end = at;
      this.#written.units++;
      this.#written.bytes += length;
      this.#sinceYield += length;
      if (this.#sinceYield < CHUNK_BYTES) continue;
      this.#sinceYield = 0;
      yield;
    }
  }

  /** Writes what the steps before have made of an index. */
  *writeAll(placed: Iterable<Placed>, isFragmented: boolean): Reader {
    for (const run of placed) {
      if (run instanceof Promise) yield run;
      else if ('code' in run) this.#output.addEvent({ ...run, offset: this.#origin + run.offset });
      else if ('type' in run) yield* fetching(() => this.#markUnreadable(run));
      else if ('appendedAt' in run) this.#markAppended(run.appendedAt);
      else yield* this.#write(run);
    }
    yield* fetching(() => this.#finish(isFragmented));
  }

  #markUnreadable({ type, start, end }: Box): void {
    if (type === COPY) {
      this.#markLost(start, end, 'the start of the next fragment is there twice', 0);
      return;
    }
    if (this.#written.units === 0) {
      this.#leading = { start: this.#leading?.start ?? start, end };
      return;
    }
    // The samples of an mdat with a damaged header have been read all the same.
    const unread = Math.max(0, end - Math.max(start, this.#written.end));
    const byBytes = Math.round((unread * this.#written.units) / start);
    const isFragment = spells(this.#file.read(start, BOX_HEADER_BYTES), 4, 'moof');
    const counted = this.#surplus?.end === start ? this.#surplus.units : 0;
    const units = Math.max(byBytes - counted, isFragment ? this.#fragmentSamples : 0);
    this.#surplus = { end, units: units + counted - byBytes };
    this.#markLost(start, end, BROKEN_BOXES, units);
  }

  /** Hands on the stretch before the first samples, as measured by the fragment of the run that follows it. */
  #markLeading(run?: SampleRun): void {
    if (!this.#leading) return;
    const [{ start, end }, moof] = [this.#leading, run?.fragment?.moof];
    const media = moof && boxAt(this.#file, { body: moof.end, end: this.#file.size }, 'mdat');
    const units =
      run?.fragment && media ? Math.round(((end - start) * run.fragment.samples) / (media.end - moof.start)) : 0;
    this.#markLost(start, end, BROKEN_BOXES, units);
    this.#leading = undefined;
  }

  #markAppended(start: number): void {
    const [{ size }, { units, bytes }] = [this.#file, this.#written];
    const detail = appendedWords(this.#origin + start);
    this.#markLost(start, size, detail, Math.ceil(((size - start) * units) / (bytes || 1)));
  }

  #markLost(start: number, end: number, detail: string, units: number): void {
    const loss = units > 0 ? ({ basis: 'bytes', frames: units } as const) : undefined;
    this.#output.startPacket({ kind: 'unreadable', offset: this.#origin + start, length: end - start, detail, loss });
  }

  /** A fragmented file that is cut does not say how many fragments were still to come. */
  #finish(isFragmented: boolean): void {
    this.#markLeading();
    if (!this.#missing) return;
    this.#clock.isCut = true;
    const { offset, length } = this.#missing;
    const bytes = this.#file.read(offset, length);
    this.#markMissing(bytes.length, isFragmented);
    this.#output.write(bytes, this.#origin + offset);
  }

  /** Timestamps count what skipped fragments held. Without them, each is taken to be like the fragment before. */
  #followNumbers({ skippedFragments, count: samples, times }: SampleRun): void {
    const units = (skippedFragments ?? 0) * this.#fragmentSamples;
    this.#fragmentSamples = samples + (skippedFragments === undefined ? this.#fragmentSamples : 0);
    if (!skippedFragments) return;
    const detail = `the numbers skip ${count(skippedFragments, 'fragment')}`;
    if (times) this.#continuity = 'skipped';
    else if (units) this.#output.startPacket({ kind: 'absent', detail, loss: { basis: 'counter', frames: units } });
  }

  #markMissing(length: number, lowerBound = false): void {
    if (!this.#missing) return;
    const { units } = this.#missing;
    const detail = `the index lists ${count(units, 'more frame')}, which the file does not hold`;
    const basis = this.#isTimedFragment && !lowerBound ? 'header' : 'index';
    this.#output.startPacket({ kind: 'cut', length, detail, loss: { basis, frames: units, lowerBound } });
    this.#missing = undefined;
  }

  #isReadable(at: number, length: number): boolean {
    return at >= 0 && at + length <= this.#file.size && length <= this.#maxSampleBytes;
  }

  #read(at: number, length: number): Uint8Array {
    const bytes = this.#file.read(at, length);
    this.#spend(bytes.length < length ? Number.POSITIVE_INFINITY : length);
    return bytes;
  }

  #spend(bytes: number): void {
    this.#bytesLeft -= bytes;
    if (this.#bytesLeft < 0) throw damagedIndex('it lists more audio than the file holds');
  }

  #countMissing(at: number, length: number, samples: number): void {
    const { size } = this.#file;
    this.#missing ??= {
      units: 0,
      offset: Math.max(0, Math.min(at, size)),
      length: at < 0 ? 0 : Math.max(0, Math.min(length, size - at, MAX_SAMPLE_BYTES)),
    };
    this.#missing.units += samples;
  }
}

function hasUnknownLength({ audioSpecificConfig: bytes }: TrackConfig): boolean {
  return bytes !== undefined && audioSpecificConfig(new BitReader(bytes), true).isLengthUnknown === true;
}
