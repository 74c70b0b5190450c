// This file turns the AAC track of an MP4 file into packets. The index may come last, so it needs random access.

import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { Continuity, TrackConfig } from '../../items/packet.js';
import type { ReadOptions } from '../../items/read-options.js';
import { CHUNK_BYTES, type RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { count } from '../../text/words.js';
import { carveMp4 } from '../carving/carve.js';
import type { Demuxer } from '../container.js';
import { chooseTrack } from '../tracks.js';
import type { AudioTrack } from './audio-tracks.js';
import { audioTracks } from './audio-tracks.js';
import { type Box, boxAt, damagedIndex } from './boxes.js';
import { type SampleRun, sampleRuns } from './samples.js';

/** A sample above this size counts as missing, since no access unit comes near it. */
const MAX_SAMPLE_BYTES = 1024 * 1024;

/** Opens an MP4 file whose boxes begin at `origin`, and count their offsets from there. */
export function openMp4(given: RandomAccess, origin: number, options: ReadOptions): Demuxer {
  const file: RandomAccess = {
    size: given.size - origin,
    read: (position, length) => given.read(origin + position, length),
  };
  const whole = { body: 0, end: file.size };
  const moov = boxAt(file, whole, 'moov');
  const cause = moov ? 'its moov box is cut short' : 'it has no moov box';
  const carved = (!moov || moov.end > file.size) && carveMp4(file, origin, options, cause);
  if (carved) return carved;
  if (!moov) {
    const advice = boxAt(file, whole, 'moof')
      ? 'It is a media segment: put its init segment in front of it.'
      : 'Its recording or download was cut short. Get it again, or rebuild the index with untrunc.';
    throw new AacscopeError(
      'no-index',
      `This MP4 file has no index (moov box), without which its frames cannot be found. ${advice}`,
    );
  }
  const { audio, hasVideo } = audioTracks(file, moov);
  if (audio.length === 0 && moov.end > file.size) throw damagedIndex('no audio track is left in it');
  const { chosen, tracks } = chooseTrack(audio, options.track, 'an MP4 file');
  return {
    tracks,
    hasVideo,
    demux: (_, output) => demuxTrack(new SampleWriter(file, origin, chosen, output), sampleRuns(file, moov, chosen)),
  };
}

function* demuxTrack(writer: SampleWriter, runs: Iterable<SampleRun | Box>): Reader {
  writer.start();
  for (const run of runs) {
    if ('type' in run) writer.markUnreadable(run);
    else yield* writer.write(run);
  }
  writer.finish();
}

/** A sample writer copies samples from the file to the output as packets, and counts those that the file lacks. */
class SampleWriter {
  readonly #file: RandomAccess;
  readonly #origin: number;
  readonly #track: AudioTrack;
  readonly #output: ByteWindow;
  /** This many samples have been missing since the last that was there. `length` bytes are left of the first. */
  #missing: { units: number; offset: number; length: number; config: TrackConfig } | undefined;
  /** The current fragment has had this many samples so far. */
  #fragmentSamples = 0;
  #continuity: Continuity | undefined;
  /**
   * This many more bytes may be read. A table can list the same bytes over and over, so the file's size is the limit.
   */
  #bytesLeft: number;
  #sinceYield = 0;

  constructor(file: RandomAccess, origin: number, track: AudioTrack, output: ByteWindow) {
    this.#file = file;
    this.#origin = origin;
    this.#track = track;
    this.#output = output;
    this.#bytesLeft = file.size;
  }

  start(): void {
    const detail = 'an ID3v2 tag, which has no place in MP4 and puts the index out of step';
    if (this.#origin) this.#output.startPacket({ kind: 'unreadable', offset: 0, length: this.#origin, detail });
  }

  /** Writes a run of samples. It yields after each chunk's worth of bytes, so that the caller can catch up or stop. */
  *write(run: SampleRun): Reader {
    const { offset, count: total, sizeOf, description, times } = run;
    const config = this.#configOf(description);
    this.#followNumbers(run, config);
    const { timescale } = this.#track;
    // Neighbouring samples are read from the file together.
    let held = { start: offset, bytes: new Uint8Array() as Uint8Array };
    for (let sample = 0, at = offset; sample < total; sample++) {
      const length = sizeOf(sample);
      if (!this.#isReadable(at, length)) return this.#countMissing(at, length, total - sample, config);
      const ticks = times?.next().value;
      if (length === 0) continue;
      if (at + length > held.start + held.bytes.length) {
        let batch = length;
        for (
          let next = sample + 1;
          next < total && batch < CHUNK_BYTES && this.#isReadable(at + batch, sizeOf(next));
          next++
        )
          batch += sizeOf(next);
        held = { start: at, bytes: this.#read(at, batch) };
      }
      const timestamp = ticks !== undefined && timescale ? ticks / timescale : undefined;
      if (this.#missing) this.#markMissing(0);
      this.#output.startPacket({ kind: 'unit', timestamp, continuity: this.#continuity, length, config });
      this.#continuity = undefined;
      this.#output.write(held.bytes.subarray(at - held.start, at - held.start + length), this.#origin + at);
      at += length;
      this.#sinceYield += length;
      if (this.#sinceYield < CHUNK_BYTES) continue;
      this.#sinceYield = 0;
      yield;
    }
  }

  markUnreadable({ start, end }: Box): void {
    const detail = 'the boxes break off here, and any frames in them cannot be found';
    this.#output.startPacket({ kind: 'unreadable', offset: this.#origin + start, length: end - start, detail });
  }

  finish(): void {
    if (!this.#missing) return;
    const { offset, length } = this.#missing;
    const bytes = this.#file.read(offset, length);
    this.#markMissing(bytes.length);
    this.#output.write(bytes, this.#origin + offset);
  }

  /** Timestamps count what skipped fragments held. Without them, each is taken to be like the fragment before. */
  #followNumbers({ skippedFragments, count: samples, times }: SampleRun, config: TrackConfig): void {
    const units = (skippedFragments ?? 0) * this.#fragmentSamples;
    this.#fragmentSamples = samples + (skippedFragments === undefined ? this.#fragmentSamples : 0);
    if (!skippedFragments) return;
    const detail = `the numbers skip ${count(skippedFragments, 'fragment')}`;
    if (times) this.#continuity = 'skipped';
    else if (units) this.#output.startPacket({ kind: 'absent', units, config, detail });
  }

  #markMissing(length: number): void {
    if (!this.#missing) return;
    const { units, config } = this.#missing;
    const detail = `the index lists ${count(units, 'more frame')}, which the file does not hold`;
    this.#output.startPacket({ kind: 'cut', length, detail, units, config });
    this.#missing = undefined;
  }

  /** Returns the sample description with this number, counted from 1. An unknown number stands for the first. */
  #configOf(description: number): TrackConfig {
    const { entries } = this.#track;
    return entries[description - 1] ?? entries[0] ?? {};
  }

  #isReadable(at: number, length: number): boolean {
    return at >= 0 && at + length <= this.#file.size && length <= MAX_SAMPLE_BYTES;
  }

  #read(at: number, length: number): Uint8Array {
    const bytes = this.#file.read(at, length);
    this.#bytesLeft -= length;
    if (this.#bytesLeft < 0 || bytes.length < length) throw damagedIndex('it lists more audio than the file holds');
    return bytes;
  }

  #countMissing(at: number, length: number, samples: number, config: TrackConfig): void {
    const { size } = this.#file;
    this.#missing ??= {
      units: 0,
      config,
      offset: Math.max(0, Math.min(at, size)),
      length: at < 0 ? 0 : Math.max(0, Math.min(length, size - at, MAX_SAMPLE_BYTES)),
    };
    this.#missing.units += samples;
  }
}
