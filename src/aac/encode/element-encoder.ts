import type { BitWriter } from '../../bits/bit-writer.js';
import { BUFFER_BITS_PER_CHANNEL } from '../channels.js';
import type { AudioConfig } from '../config.js';
import type { IcsInfo } from '../syntax/coded-channel.js';
import { EIGHT_SHORT_SEQUENCE, LONG_START_SEQUENCE } from '../syntax/ics-info.js';
import { BAND_TABLES } from '../tables/bands.js';
import { SHORT_WINDOWS } from '../transform/mdct.js';
import { type Analyser, type Analysis, WINDOW_SHAPE } from './analysis.js';
import { type BandLimits, chooseWindows, isSteady, STEADY, sequenceFor, type WindowChoice } from './block-switching.js';
import { Channel } from './channel.js';
import { BLOCK_LENGTH } from './hearing.js';
import type { PlacedElement } from './layout.js';
import { chooseMidSide } from './mid-side.js';
import { quantiseChannel } from './scale-factors.js';
import { chooseCodebooks } from './sections.js';
import { shapeNoise } from './tns.js';
import { type CodedElement, writeChannelElement } from './write.js';

// This file takes the channels of one element through the tools, in the reverse of a decoder's order.

/** An LFE may have no lines but these lowest. */
const LFE_LINES = 12;
/** An element that is too large for its buffer is coded again at a price that is this much higher. */
const PRICE_STEP = 1.25;

export class ElementEncoder {
  readonly #element: PlacedElement;
  readonly #config: AudioConfig;
  readonly #analyser: Analyser;
  readonly #limits: BandLimits;
  readonly #channels: Channel[];
  /** A window must lead to that of the next block, so the analysis is one block ahead. */
  #current: Analysis[];
  #ahead: Analysis[];
  #choice = STEADY;
  #coded: CodedElement | undefined;

  constructor(element: PlacedElement, config: AudioConfig, analyser: Analyser, bandwidth: number) {
    const lines = element.name === 'LFE' ? LFE_LINES : (2 * BLOCK_LENGTH * bandwidth) / config.sampleRate;
    const { long1024, short128 } = BAND_TABLES[config.samplingFrequencyIndex]!;
    this.#element = element;
    this.#config = config;
    this.#analyser = analyser;
    this.#limits = {
      long: long1024.findLastIndex((edge) => edge <= lines),
      short: short128.slice(0, -1).filter((edge) => edge * SHORT_WINDOWS < lines).length,
    };
    this.#channels = element.inputs.map(() => new Channel());
    this.#current = element.inputs.map(() => analyser.silentAnalysis());
    this.#ahead = element.inputs.map(() => analyser.silentAnalysis());
  }

  /** Takes a block of samples for each input, and makes ready the block that ended just before them. */
  advance(inputs: readonly Float64Array[], price: number): void {
    const choice = this.#choice;
    const followsShort = this.#coded?.info.short ?? false;
    [this.#current, this.#ahead] = [this.#ahead, this.#current];
    this.#choice = this.#lookAhead(inputs, choice.wantsShort, price);
    this.#prepare(sequenceFor(followsShort, choice.wantsShort, this.#choice.wantsShort), choice.groups, price);
  }

  estimatedBits(price: number): number {
    return this.#channels.reduce((sum, channel) => sum + channel.estimatedBits(price), 0);
  }

  /** Codes the block that is ready. This may be done again, at another price. */
  write(price: number): BitWriter {
    const [coded, channels] = [this.#coded!, this.#channels];
    for (const channel of channels) quantiseChannel(channel, price);
    const info = { ...coded.info, maxSfb: Math.max(...channels.map((channel) => channel.usedBands())) };
    for (const channel of channels) chooseCodebooks(channel, info);
    const writer = writeChannelElement({ ...coded, info });
    return writer.position <= channels.length * BUFFER_BITS_PER_CHANNEL ? writer : this.write(price * PRICE_STEP);
  }

  #lookAhead(inputs: readonly Float64Array[], followsShort: boolean, price: number): WindowChoice {
    for (const [at, analysis] of this.#ahead.entries()) {
      const before = this.#current[at]!;
      analysis.samples.set(before.samples.subarray(BLOCK_LENGTH));
      analysis.samples.set(inputs[this.#element.inputs[at]!]!, BLOCK_LENGTH);
      this.#analyser.analyseShort(analysis, before);
      this.#analyser.analyseLong(analysis, sequenceFor(followsShort, false, false));
    }
    return this.#element.name === 'LFE' ? STEADY : chooseWindows(this.#ahead, this.#limits, price);
  }

  #prepare(windowSequence: number, groups: readonly number[], price: number): void {
    const short = windowSequence === EIGHT_SHORT_SEQUENCE;
    const length = short ? 'short' : 'long';
    const info: IcsInfo = {
      windowSequence,
      windowShape: WINDOW_SHAPE,
      short,
      maxSfb: this.#limits[length],
      groups: short ? groups : [1],
      edges: this.#current[0]![length].edges,
      isPredicted: false,
      prediction: undefined,
      ltp: undefined,
    };
    for (const [at, channel] of this.#channels.entries()) {
      const analysis = this.#current[at]!;
      // The look ahead could not know that short windows would follow.
      if (windowSequence === LONG_START_SEQUENCE) this.#analyser.analyseLong(analysis, windowSequence);
      channel.tns =
        short || isSteady(analysis.short, this.#limits.short)
          ? undefined
          : shapeNoise(analysis, info, this.#config, price);
      channel.take(analysis[length], info);
    }
    const [left, right] = this.#channels;
    const { name, tag } = this.#element;
    this.#coded = {
      name,
      tag,
      info,
      channels: this.#channels,
      msUsed: right ? chooseMidSide(left!, right, price) : [],
    };
  }
}
