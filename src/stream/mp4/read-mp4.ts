// An MP4 file's AAC track as frames. The index may come last, so this reads at will and not as a stream.
import { AacscopeError } from '../../text/error.js';
import { count } from '../../text/words.js';
import { ByteWindow } from '../byte-window.js';
import { withSbrOf } from '../sbr-checks.js';
import type { Sequence } from '../sequence.js';
import { CHUNK_BYTES, type RandomAccess } from '../source.js';
import { type Container, chooseTrack } from '../tracks.js';
import { parseUnit, type UnitContext } from '../units/unit.js';
import { audioTracks, contextOf } from './audio-tracks.js';
import { type Box, boxAt, damagedIndex } from './boxes.js';
import { type SampleRun, sampleRuns } from './samples.js';

/** Far above any access unit. */
const MAX_SAMPLE_BYTES = 1024 * 1024;

/** Its boxes begin at `origin`, and count their offsets from there. It yields now and then, so that the caller can catch up or stop. */
export function* readMp4(
  given: RandomAccess,
  origin: number,
  output: Sequence,
  wanted: number | undefined,
  onOpen: (container: Container) => void,
): Generator<void> {
  const file: RandomAccess = {
    size: given.size - origin,
    read: (position, length) => given.read(origin + position, length),
  };
  const whole = { body: 0, end: file.size };
  const moov = boxAt(file, whole, 'moov');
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
  const { chosen, tracks } = chooseTrack(audio, wanted, 'an MP4 file');
  onOpen({ tracks, hasVideo });

  if (origin) output.unread(0, origin, 'an ID3v2 tag, which has no place in MP4 and puts the index out of step');
  const samples = new SampleReader(file, origin, output);
  const contexts: UnitContext[] = [];
  for (const run of sampleRuns(file, moov, chosen)) {
    if ('type' in run) {
      samples.passOver(run);
      continue;
    }
    const at = run.description > chosen.entries.length ? 0 : Math.max(0, run.description - 1);
    const context =
      contexts[at] ??
      contextOf(chosen.entries[at], file.read(Math.max(0, Math.min(run.offset, file.size)), CHUNK_BYTES));
    contexts[at] = yield* samples.read(run, context);
  }
  samples.finish();
}

class SampleReader {
  readonly #file: RandomAccess;
  readonly #origin: number;
  readonly #output: Sequence;
  readonly #window = new ByteWindow();
  #missing = 0;
  /** What is left of the first missing sample. */
  #rest: { offset: number; length: number } | undefined;
  /** A table may list the same bytes over and over, but a file holds no more audio than its size. */
  #room: number;
  #sinceYield = 0;

  constructor(file: RandomAccess, origin: number, output: Sequence) {
    this.#file = file;
    this.#origin = origin;
    this.#output = output;
    this.#room = file.size;
  }

  *read({ offset, count: total, sizeOf }: SampleRun, before: UnitContext): Generator<void, UnitContext> {
    const window = this.#window;
    let context = before;
    for (let sample = 0, at = offset; sample < total; sample++) {
      const size = sizeOf(sample);
      if (at < 0 || at + size > this.#file.size || size > MAX_SAMPLE_BYTES) {
        this.#rest ??= {
          offset: Math.max(0, Math.min(at, this.#file.size)),
          length: at < 0 ? 0 : Math.max(0, Math.min(size, this.#file.size - at, MAX_SAMPLE_BYTES)),
        };
        this.#missing += total - sample;
        break;
      }
      if (size === 0) continue;
      if (window.available === 0) {
        let length = size;
        for (
          let next = sample + 1;
          next < total &&
          length < CHUNK_BYTES &&
          sizeOf(next) <= MAX_SAMPLE_BYTES &&
          at + length + sizeOf(next) <= this.#file.size;
          next++
        )
          length += sizeOf(next);
        window.write(this.#file.read(at, length), this.#origin + at);
        this.#room -= length;
        if (this.#room < 0 || window.available < length) throw damagedIndex('it lists more audio than the file holds');
      }
      const frame = parseUnit(window.peek(size), context);
      this.#output.frame(window, frame);
      context = withSbrOf(context, frame);
      at += size;
      this.#sinceYield += size;
      if (this.#sinceYield < CHUNK_BYTES) continue;
      this.#sinceYield = 0;
      yield;
    }
    return context;
  }

  passOver({ start, end }: Box): void {
    this.#output.unread(
      this.#origin + start,
      end - start,
      'the boxes break off here, and any frames in them cannot be found',
    );
  }

  finish(): void {
    const { offset, length } = this.#rest ?? { offset: this.#file.size, length: 0 };
    if (!this.#missing) return;
    this.#window.write(this.#file.read(offset, length), this.#origin + offset);
    const detail = `the index lists ${count(this.#missing, 'more frame')}, which the file does not hold`;
    this.#output.gap(this.#window, 'truncated-frame', this.#window.available, detail);
  }
}
