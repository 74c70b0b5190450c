import { pair } from '../../aac/channels.js';
import type { DecoderFormat } from '../../aac/decode/format.js';
import type { FindingCode } from '../../items/finding-code.js';
import type { Item, Place } from '../../items/item.js';
import type { Samples } from '../sound-writer.js';
import { ChannelMeter } from './channel-meter.js';
import { STEPS_PER_SECOND } from './loudness.js';
import { SILENT_POWER, type SoundFault, type Step } from './stretches.js';

// A part meter measures a stream for as long as its rate and its speakers stay the same, and judges its pairs of channels.

/** One channel of a pair is dead if its energy is this many times lower, which is 50 dB. */
const DEAD_RATIO = 1e5;
const MAX_ANTIPHASE_CORRELATION = -0.7;

export class PartMeter {
  readonly format: DecoderFormat;
  readonly channels: readonly ChannelMeter[];
  readonly #onStep: (step: Step, isWhole: boolean) => void;
  readonly #start: Place;
  /** These are the numbers of the front left and right channels, or -1. */
  readonly #front: number[];
  #frontProduct = 0;
  #sampleCount = 0;
  #steps = 0;
  #step: Step | undefined;

  constructor({ format, item, time }: Samples, onStep: (step: Step, isWhole: boolean) => void) {
    this.format = format;
    this.channels = format.speakers.map((speaker) => new ChannelMeter(speaker, format.sampleRate));
    this.#onStep = onStep;
    this.#start = placeAt(item, time);
    this.#front = pair('front').map((speaker) => format.speakers.indexOf(speaker));
  }

  add({ channels, from, to, time, item }: Samples): void {
    const { sampleRate } = this.format;
    const [left, right] = this.#front.map((at) => channels[at]);
    if (left && right) this.#frontProduct += product(left, right, from, to);
    for (let start = from; start < to; ) {
      const missing = Math.round(((this.#steps + 1) * sampleRate) / STEPS_PER_SECOND) - this.#sampleCount;
      const length = Math.min(missing, to - start);
      this.#step ??= {
        place: placeAt(item, time + (start - from) / sampleRate),
        sampleCount: 0,
        sampleRate,
        channels: this.channels,
      };
      for (const [at, meter] of this.channels.entries()) meter.add(channels[at]!, start, start + length);
      this.#step.sampleCount += length;
      this.#sampleCount += length;
      start += length;
      if (length === missing) this.#endStep(true);
    }
  }

  /** Hands on the last step, and returns what is wrong with the part as a whole. */
  finish(): SoundFault[] {
    this.#endStep(false);
    const fault = (code: FindingCode, detail: string): SoundFault => ({ code, place: this.#start, detail });
    const faults: SoundFault[] = [];
    for (const left of this.channels.filter(({ speaker }) => speaker.endsWith('-left'))) {
      const right = this.channels.find(({ speaker }) => speaker === left.speaker.replace(/left$/, 'right'));
      if (!right) continue;
      const [weak, strong] = left.totalEnergy < right.totalEnergy ? [left, right] : [right, left];
      if (strong.totalEnergy <= SILENT_POWER * this.#sampleCount) continue;
      const correlation = this.#frontProduct / Math.sqrt(left.totalEnergy * right.totalEnergy);
      if (DEAD_RATIO * weak.totalEnergy <= strong.totalEnergy)
        faults.push(fault('dead-channel', deadWords(weak, strong)));
      else if (left === this.channels[this.#front[0]!] && correlation < MAX_ANTIPHASE_CORRELATION)
        faults.push(fault('antiphase', `their correlation is ${correlation.toFixed(2)}`));
    }
    return faults;
  }

  #endStep(isWhole: boolean): void {
    if (this.#step) this.#onStep(this.#step, isWhole);
    for (const meter of this.channels) meter.beginStep();
    this.#step = undefined;
    this.#steps++;
  }
}

function placeAt({ index, offset, length, mediaSegment }: Item, time: number): Place {
  return { index, offset, length, time, mediaSegment };
}

function product(left: Float64Array, right: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let n = from; n < to; n++) sum += left[n]! * right[n]!;
  return sum;
}

function deadWords(weak: ChannelMeter, strong: ChannelMeter): string {
  if (weak.totalEnergy === 0) return `${weak.speaker} is empty`;
  return `${weak.speaker} is ${Math.round(10 * Math.log10(strong.totalEnergy / weak.totalEnergy))} dB below ${strong.speaker}`;
}
