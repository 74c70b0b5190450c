import { isSuspect } from '../diagnose/crc/explanation.js';
import type { Source } from '../items/source.js';
import type { Played } from '../playout/played.js';
import { playout } from '../playout/playout.js';
import { open, type Reading } from '../read/open.js';
import type { Task } from '../read/task.js';
import { isSelected, type Selection } from '../records/selection.js';
import { AacscopeError } from '../text/error.js';
import { clock } from '../text/numbers.js';
import { ListeningPolicy } from './listening-policy.js';
import { type Samples, SoundWriter } from './sound-writer.js';
import { DecodeLog, type DecodeSummary } from './summary.js';

// A decoding reads a stream once, plays it out, and gives its samples.

export interface DecodingOptions extends Selection {
  /** The source can be read a second time, which is done at the first CRC that fails, to learn its cause. */
  isRereadable: boolean;
}

export class Decoding {
  readonly #source: Source;
  readonly #options: DecodingOptions;
  readonly #reading: Reading;
  readonly #writer: SoundWriter;
  readonly #log = new DecodeLog();
  #lastIndex = 0;

  constructor(source: Source, task: Task, options: DecodingOptions) {
    this.#source = source;
    this.#options = options;
    this.#reading = open(source, task, { isPrinted: true });
    this.#writer = new SoundWriter(this.#reading.info, options);
  }

  /** The samples so far last this many seconds. */
  get duration(): number {
    return this.#log.duration;
  }

  /** Yields the samples in batches, each of which must be taken to its end. A stream that gives none is an error. */
  async *batches(): AsyncGenerator<Iterable<Samples>, void> {
    const { batches, task } = this.#reading;
    const policy = new ListeningPolicy();
    const stage = playout(policy, (played) => this.#add(played));
    for await (const batch of batches) {
      const frames = batch.filter((item) => item.kind === 'frame');
      for (const frame of frames) policy.note(frame);
      if (this.#options.isRereadable && frames.some(isSuspect)) await policy.learnCauses(this.#source, task.aside());
      for (const item of batch) {
        stage.add(item);
        if (task.isDue) await task.pause();
      }
      yield this.#ready();
      if (this.#writer.isPastSelection) break;
    }
    stage.flush();
    this.#writer.flush();
    yield this.#ready();
    if (this.#log.duration === 0) throw this.#lackOfSamples();
  }

  summary(): DecodeSummary {
    return this.#log.summary(this.#writer.framesLeftOut);
  }

  #add(played: Played): void {
    const { item } = played;
    const time = item.time - (this.#reading.info.metadata?.priming ?? 0);
    const duration = item.kind === 'frame' ? item.duration : (item.missing?.seconds ?? 0);
    if (item.kind === 'frame') this.#lastIndex = item.index;
    if (isSelected({ index: item.index, time, duration }, this.#options)) this.#log.addPlayed(played);
    this.#writer.add(played);
  }

  *#ready(): Generator<Samples, void> {
    for (let samples = this.#writer.take(); samples; samples = this.#writer.take()) {
      this.#log.addSamples(samples);
      yield samples;
    }
  }

  #lackOfSamples(): AacscopeError {
    const { frames, time } = this.#options;
    const { seconds } = this.#writer;
    if (seconds === 0) return new AacscopeError('damaged', 'No frame can be decoded. "aacscope check" says why.');
    if (!frames && !time) return new AacscopeError('empty', 'The container trims all of its audio away.');
    const extent = `the frames are 0 to ${this.#lastIndex}, and last ${clock(seconds)}`;
    return new AacscopeError(
      'usage',
      `No audio lies in that range${this.#writer.isPastSelection ? '' : `: ${extent}`}.`,
    );
  }
}
