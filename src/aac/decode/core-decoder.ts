import { bitsAt } from '../../bits/bytes.js';
import { channelStreamsOf } from '../block.js';
import { type AudioConfig, ER_AAC_ELD } from '../config.js';
import { substituteNoise } from '../spectrum/noise.js';
import { applyIntensity, undoMidSide } from '../spectrum/stereo.js';
import type { BlockValues } from '../syntax/block-values.js';
import { EldBank } from '../transform/eld-bank.js';
import { Mdct } from '../transform/mdct.js';
import { type CoreBank, CoreChannel, type CoreElement } from './core-channel.js';
import { couple } from './coupling.js';

// This file takes a block's channel streams through the core's tools, in the standard's order.

const TAG_BITS = 4;
/** No block has more channel streams than this, so the noise of two streams is never the same. */
const SEEDS_PER_BLOCK = 256;

export class CoreDecoder {
  /** These are the channels that have a speaker, in coded order. */
  readonly channels: readonly CoreChannel[];
  readonly #config: AudioConfig;
  readonly #bank: CoreBank;
  /** Coupling channels may come and go, and are known by their tags. */
  readonly #couplingChannels: CoreChannel[] = [];

  constructor(config: AudioConfig, channelCount: number) {
    const { objectType, samplesPerBlock } = config;
    this.#config = config;
    this.#bank = objectType === ER_AAC_ELD ? new EldBank(samplesPerBlock) : new Mdct(samplesPerBlock);
    this.channels = Array.from({ length: channelCount }, () => new CoreChannel(config, this.#bank));
  }

  /**
   * Leaves the block's samples in the channels, which must be as many as it has. Its number chooses its noise. The result
   * is false if a channel had to be silenced.
   */
  decode(bytes: Uint8Array, values: BlockValues, blockNumber: number): boolean {
    const elements = this.#elementsOf(bytes, values);
    const hasCoupling = values.channels.length > this.channels.length;
    let seed = Math.imul(blockNumber, SEEDS_PER_BLOCK);
    for (const { channels } of elements) {
      rebuildLines(channels, seed);
      seed += 2;
    }
    if (hasCoupling) {
      for (const { name, channels } of elements) if (name === 'CCE') channels[0]!.applyLtpAndTns();
      couple(elements, 'before-tns');
    }
    for (const channel of this.channels) channel.applyLtpAndTns();
    if (hasCoupling) couple(elements, 'after-tns');
    let isPlausible = true;
    for (const channel of this.channels) isPlausible = channel.synthesise() && isPlausible;
    return hasCoupling ? this.#coupleSamples(elements) && isPlausible : isPlausible;
  }

  #coupleSamples(elements: readonly CoreElement[]): boolean {
    const sources = elements
      .flatMap(({ channels }) => channels)
      .filter(({ coded }) => coded.coupling?.point === 'samples');
    const results = sources.map((source) => source.synthesise());
    couple(elements, 'samples');
    return ![...results, ...this.channels.map((channel) => channel.limitSamples())].includes(false);
  }

  #elementsOf(bytes: Uint8Array, { block, channels: streams }: BlockValues): CoreElement[] {
    const elements: CoreElement[] = [];
    let stream = 0;
    let output = 0;
    for (const { name, start } of block.elements) {
      const count = channelStreamsOf(name);
      if (count === 0) continue;
      const tag = bitsAt(bytes, start, TAG_BITS);
      const channels = name === 'CCE' ? [this.#couplingChannel(tag)] : this.channels.slice(output, output + count);
      if (name !== 'CCE') output += count;
      for (const channel of channels) channel.begin(streams[stream++]!);
      elements.push({ name, tag, channels });
    }
    return elements;
  }

  #couplingChannel(tag: number): CoreChannel {
    this.#couplingChannels[tag] ??= new CoreChannel(this.#config, this.#bank);
    return this.#couplingChannels[tag];
  }
}

function rebuildLines(channels: readonly CoreChannel[], seed: number): void {
  const [left, right] = channels;
  substituteNoise(channels, seed);
  if (left && right) undoMidSide(left, right);
  for (const channel of channels) channel.predictor?.apply(channel);
  if (left && right) applyIntensity(left, right);
}
