import { type Block, channelStreamsOf, type ElementName } from '../block.js';
import type { AudioConfig } from '../config.js';
import { listsElements } from '../element-layout.js';
import type { ProgramConfig } from '../program.js';
import { type ChannelElement, channelElementsOf } from '../silence.js';
import { type BlockValues, blockValues } from '../syntax/block-values.js';
import type { CodedChannel } from '../syntax/coded-channel.js';
import { CoreDecoder } from './core-decoder.js';
import type { DecoderFormat } from './format.js';
import { SbrDecoder } from './sbr/sbr-decoder.js';

// A decoder turns the blocks of one format into samples. It knows nothing of frames, losses or trims.

/** These are the parts of a frame that its blocks' samples depend on. */
interface BlockSource {
  bytes: Uint8Array;
  config: AudioConfig;
}

/** Damage that breaks no rule of the syntax can cost a block its treble, or a channel all its sound. */
export type BlockOutcome = 'whole' | 'without-treble' | 'silenced';

export class Decoder {
  readonly format: DecoderFormat;
  /** These are the last block's samples, in the order of the format's speakers. Full scale is `FULL_SCALE`. */
  samples: readonly Float64Array[];
  readonly #core: CoreDecoder;
  readonly #sbr: SbrDecoder | undefined;
  /** These are the same samples in coded order. */
  readonly #coded: readonly Float64Array[];
  #streams: readonly CodedChannel[] = [];

  constructor(format: DecoderFormat) {
    this.format = format;
    this.#core = new CoreDecoder(format.config, format.coreChannels);
    this.#sbr = format.hasSbr ? new SbrDecoder(format) : undefined;
    this.#coded = this.#sbr?.samples ?? this.#core.channels.map(({ samples }) => samples);
    this.samples = format.order.map((at) => this.#coded[at]!);
  }

  /** Decodes a block that has been walked. Its number in the stream chooses its noise. Without a block, the last dies away. */
  decode(source: BlockSource, block: Block | undefined, blockNumber: number): BlockOutcome {
    const values = this.#valuesOf(source, block);
    const isAudible = values !== undefined && this.#core.decode(source.bytes, values, blockNumber);
    if (!values) for (const channel of this.#core.channels) channel.fadeOut();
    const hasTreble = this.#sbr?.accept(values?.block.sbr) ?? true;
    this.#sbr?.run(this.#core.channels);
    if (values) this.#followProgram(source.bytes, values.block);
    return !isAudible ? 'silenced' : hasTreble ? 'whole' : 'without-treble';
  }

  /**
   * Passes over a block whose samples are not wanted. SBR's values build on each other, and its noise never starts
   * afresh, so those are followed. All else that a decoder remembers dies away within the pre-roll.
   */
  pass(source: BlockSource, block: Block | undefined): void {
    this.#sbr?.accept(this.#valuesOf(source, block)?.block.sbr);
    this.#sbr?.pass();
  }

  /** Returns undefined for a block that is broken, or of another format. */
  #valuesOf(source: BlockSource, block: Block | undefined): BlockValues | undefined {
    const { config, coreChannels } = this.format;
    if (!block || block.fault || block.channels !== coreChannels || !isSameCore(source.config, config))
      return undefined;
    const values = blockValues(source, block, this.#streams);
    this.#streams = values.channels;
    return values.block.fault ? undefined : values;
  }

  /** A PCE names its elements by their tags, so a block may hold them in any order. */
  #followProgram(bytes: Uint8Array, block: Block): void {
    const { program, order, hasPs } = this.format;
    const places = program && !hasPs ? programChannels(program, channelElementsOf(bytes, block)) : undefined;
    if (places) this.samples = order.map((at) => this.#coded[places[at]!]!);
  }
}

export function isSameCore(a: AudioConfig, b: AudioConfig): boolean {
  return a.objectType === b.objectType && a.sampleRate === b.sampleRate && a.samplesPerBlock === b.samplesPerBlock;
}

/** Returns where each channel of the PCE lies among those of the elements, or undefined if they are not the PCE's. */
function programChannels(program: ProgramConfig, elements: readonly ChannelElement[]): number[] | undefined {
  if (!listsElements(program, elements)) return undefined;
  const channels = elements.flatMap((element) =>
    new Array<ChannelElement>(channelStreamsOf(element.name)).fill(element),
  );
  const placesOf = (name: ElementName, tag: number): number[] =>
    channels.flatMap((element, at) => (element.name === name && element.tag === tag ? at : []));
  const placed = [...program.front, ...program.side, ...program.back];
  return [
    ...placed.flatMap(({ isCpe, tag }) => placesOf(isCpe ? 'CPE' : 'SCE', tag)),
    ...program.lfe.flatMap((tag) => placesOf('LFE', tag)),
  ];
}
