import { writeConfig } from '../../aac/config/write-config.js';
import { Encoder, PRIMING_SAMPLES } from '../../aac/encode/encoder.js';
import { BLOCK_LENGTH } from '../../aac/encode/hearing.js';
import type { EncoderLayout } from '../../aac/encode/layout.js';
import type { RateControl } from '../../aac/encode/rate-control.js';
import { FULL_SCALE } from '../../aac/spectrum/scaling.js';
import type { Task } from '../../read/task.js';
import { TIME_DECIMALS } from '../../records/frame-record.js';
import type { OpenScratch, Write } from '../../rewrite/sink.js';
import { AacscopeError } from '../../text/error.js';
import { hexBytes, rounded } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import { type BlockOutput, openBlockOutput } from './block-output.js';
import type { Pcm } from './pcm.js';
import { type EncodingOptions, layoutOf, rateSettings } from './settings.js';

// An encoding cuts sound into blocks, and takes them through the encoder to an output.

export class Encoding {
  readonly #pcm: Pcm;
  readonly #layout: EncoderLayout;
  readonly #output: BlockOutput;
  readonly #control: RateControl;
  readonly #encoder: Encoder;
  readonly #inputs: Float64Array[];
  #sampleCount = 0;
  #blockCount = 0;
  #blockBytes = 0;
  #clipped = 0;
  #notNumbers = 0;

  /** Throws if the sound cannot be encoded as the options ask. */
  constructor(pcm: Pcm, options: EncodingOptions, write: Write, openScratch: OpenScratch) {
    this.#pcm = pcm;
    this.#layout = layoutOf(pcm);
    this.#output = openBlockOutput(this.#layout, options, write, openScratch);
    const { control, bandwidth } = rateSettings(this.#layout, this.#output, options);
    this.#control = control;
    this.#encoder = new Encoder(this.#layout, control, bandwidth);
    this.#inputs = pcm.speakers.map(() => new Float64Array(BLOCK_LENGTH));
  }

  /** This many seconds have been taken so far. */
  get duration(): number {
    return this.#sampleCount / this.#pcm.sampleRate;
  }

  async run(task: Task): Promise<EncodeSummary> {
    for await (const chunk of this.#pcm.chunks) {
      for (let at = 0; at < chunk[0]!.length; ) {
        at += this.#take(chunk, at);
        if (task.isDue) await task.pause();
      }
      await task.pause();
    }
    if (this.#sampleCount === 0) throw new AacscopeError('empty', 'There are no samples to encode.');
    this.#flush();
    await this.#output.finish({ priming: PRIMING_SAMPLES / this.#pcm.sampleRate, playedSeconds: this.duration });
    return this.#summary();
  }

  /** Takes samples up to the end of a block, and returns how many. */
  #take(chunk: readonly Float32Array[], from: number): number {
    const filled = this.#sampleCount % BLOCK_LENGTH;
    const length = Math.min(BLOCK_LENGTH - filled, chunk[0]!.length - from);
    for (const [channel, input] of this.#inputs.entries()) {
      const samples = chunk[channel]!;
      for (let n = 0; n < length; n++) {
        const sample = samples[from + n]!;
        input[filled + n] = FULL_SCALE * (Math.abs(sample) <= 1 ? sample : this.#replace(sample));
      }
    }
    this.#sampleCount += length;
    if (filled + length === BLOCK_LENGTH) this.#encodeBlock();
    return length;
  }

  #replace(sample: number): number {
    if (Number.isNaN(sample)) this.#notNumbers++;
    else this.#clipped++;
    return Math.sign(sample) || 0;
  }

  #encodeBlock(): void {
    const block = this.#encoder.encode(this.#inputs);
    if (!block) return;
    this.#output.add(block, this.#control.reserve);
    this.#blockCount++;
    this.#blockBytes += block.length;
  }

  /** Silence follows the sound until its last sample is out, and the last frame is full. */
  #flush(): void {
    const { blocksPerFrame } = this.#output;
    const frames = Math.ceil((PRIMING_SAMPLES + this.#sampleCount) / BLOCK_LENGTH / blocksPerFrame);
    for (let kept = this.#sampleCount % BLOCK_LENGTH; this.#blockCount < frames * blocksPerFrame; kept = 0) {
      for (const input of this.#inputs) input.fill(0, kept);
      this.#encodeBlock();
    }
  }

  #summary(): EncodeSummary {
    const { format, framingBits, blocksPerFrame } = this.#output;
    const { sampleRate, warnings = [] } = this.#pcm;
    const blockBits = (8 * this.#blockBytes) / this.#blockCount + framingBits;
    return {
      format,
      sampleRate,
      speakers: this.#layout.speakers,
      sampleCount: this.#sampleCount,
      duration: rounded(this.duration, TIME_DECIMALS),
      frameCount: this.#blockCount / blocksPerFrame,
      bitrate: Math.round((blockBits * sampleRate) / BLOCK_LENGTH),
      primingSamples: PRIMING_SAMPLES,
      paddingSamples: this.#blockCount * BLOCK_LENGTH - PRIMING_SAMPLES - this.#sampleCount,
      audioSpecificConfig: hexBytes(writeConfig(this.#layout.config).finish()),
      warnings: [
        ...warnings,
        ...(this.#clipped
          ? [`${count(this.#clipped, 'sample was', 'samples were')} beyond full scale, and clipped.`]
          : []),
        ...(this.#notNumbers ? [`${count(this.#notNumbers, 'sample was', 'samples were')} NaN, and taken as 0.`] : []),
      ],
    };
  }
}

export interface EncodeSummary {
  format: string;
  sampleRate: number;
  /** The input's channels went to these speakers. */
  speakers: string[];
  /** The input has this many samples in each channel, which last `duration` seconds. */
  sampleCount: number;
  duration: number;
  frameCount: number;
  /** This is the mean in bits a second, frame headers included. */
  bitrate: number;
  /** A decoder gives this many samples before those of the input, and after them. Only M4A tells it to drop them. */
  primingSamples: number;
  paddingSamples: number;
  /** This is the config in hex, which raw blocks need beside them. */
  audioSpecificConfig: string;
  /** The warnings say what was wrong with the input. */
  warnings: string[];
}
