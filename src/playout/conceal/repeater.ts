// A repeater makes the blocks that stand in for lost ones: the last good block, a little lower each time.

import { ELEMENT_NAMES, type Element, type ElementName } from '../../aac/block.js';
import { hasErSyntax } from '../../aac/config.js';
import { endErBlock, type ModelBlock, silentErElements } from '../../aac/er-stand-in.js';
import { type SteadySbr, steadySbrPayload, writeFillElement } from '../../aac/sbr/write.js';
import { channelElementsOf, paddedBlock, silentBlock, silentBlockOfSize } from '../../aac/silence.js';
import type { CodedChannel } from '../../aac/syntax/coded-channel.js';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { hasSpectralData } from '../../aac/syntax/section-data.js';
import { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { copyOf, setBits } from '../../bits/bytes.js';
import type { FrameContent } from '../../items/item.js';
import { type ReadPayload, SbrMemory } from './sbr-memory.js';

/** Each step is 1.5 dB, and after this many only silence is left. */
const MAX_FADE_STEPS = 40;
/** Where the last block does not fit into a fixed place, one of those before it may. */
export const RECENT_BLOCKS = 4;
const ID_BITS = 3;

const OUTPUT_CHANNELS: Partial<Record<ElementName, number>> = { SCE: 1, CPE: 2, CCE: 0, LFE: 1 };

/** These are the elements of a block, and the bytes in which they lie. */
interface Audio {
  bytes: Uint8Array;
  elements: readonly Element[];
}

interface BlockValues extends ModelBlock {
  channels: CodedChannel[];
}

export interface StandIn {
  block: Uint8Array;
  kind: 'repeat' | 'silence';
}

export class Repeater {
  /** The newest block comes first. */
  #recent: BlockValues[] = [];
  /** Each channel element has a memory, under the slot of its SBR header. */
  readonly #memories = new Map<number, SbrMemory>();

  /** Takes the frames that were kept, in order. */
  add(frame: FrameContent): void {
    for (const values of blockValuesOf(frame)) {
      const [last] = this.#recent;
      const isAlike =
        last?.block.channels === values.block.channels && last.config.sampleRate === values.config.sampleRate;
      if (!isAlike) this.#memories.clear();
      this.#recent = [values, ...(isAlike ? this.#recent : [])].slice(0, RECENT_BLOCKS);
      for (const payload of readPayloads(values)) {
        const memory = this.#memories.get(payload.values.slot) ?? new SbrMemory();
        this.#memories.set(payload.values.slot, memory);
        memory.add(payload);
      }
    }
  }

  /**
   * Returns the last block `steps` lower, or silence with its SBR data once it has faded or if none fits in `room` bytes.
   * `following` are the frames right after it, if it ends its hole.
   */
  repeat(steps: number, following: readonly FrameContent[], room?: number): StandIn | undefined {
    const [last] = this.#recent;
    if (!last) return undefined;
    const next = last.block.sbr ? following.flatMap(blockValuesOf).flatMap(readPayloads) : [];
    const sbrAt = (slot: number): SteadySbr | undefined => {
      const own = next.filter(({ values }) => values.slot === slot);
      return last.block.sbr && this.#memories.get(slot)?.standIn(steps, own);
    };
    const fitted = (audio: Audio): Uint8Array | undefined => {
      if (hasErSyntax(last.config)) return endErBlock(erElements(audio), last, room, sbrAt);
      const block = assemble(audio, sbrAt);
      return room === undefined ? block : paddedBlock(block, room);
    };
    for (const recent of steps <= MAX_FADE_STEPS ? this.#recent : []) {
      const block = fitted(lowered(recent, steps));
      if (block) return { block, kind: 'repeat' };
    }
    const block = hasErSyntax(last.config)
      ? endErBlock(silentErElements(last), last, room, sbrAt)
      : fitted(silenced(last));
    return block && { block, kind: 'silence' };
  }
}

/** Returns silence in the layout of the model. With `room` it has that many bytes, and is undefined if none is so small. */
export function silenceLike(model: ModelBlock, room?: number): Uint8Array | undefined {
  if (hasErSyntax(model.config)) return endErBlock(silentErElements(model), model, room);
  const elements = channelElementsOf(model.bytes, model.block);
  return room === undefined ? silentBlock(elements) : silentBlockOfSize(elements, room);
}

export function blockValuesOf({ bytes, config, blocks = [] }: FrameContent): BlockValues[] {
  return blocks.flatMap(({ start, end, fault, sbrHeaders }) => {
    if (fault) return [];
    const bits = new BitReader(bytes);
    bits.seek(start);
    bits.end = end;
    const channels: CodedChannel[] = [];
    return { config, bytes, block: rawDataBlock(bits, config, sbrHeaders, channels), channels };
  });
}

export function readPayloads({ block }: BlockValues): ReadPayload[] {
  return (block.sbr ?? []).filter((payload): payload is ReadPayload => Boolean(payload.header && payload.values));
}

/** Every scale factor builds on `global_gain`, and none may fall below 0. */
function lowered({ bytes: given, block, channels }: BlockValues, steps: number): Audio {
  const bytes = copyOf(given);
  for (const { globalGain, globalGainBit, bands } of channels) {
    const scaleFactors = bands.filter(({ codebook }) => hasSpectralData(codebook)).map((band) => band.scaleFactor);
    setBits(bytes, globalGainBit, 8, globalGain - Math.min(steps, globalGain, ...scaleFactors));
  }
  return { bytes, elements: block.elements };
}

function silenced({ bytes: given, block, config }: BlockValues): Audio {
  const bytes = silentBlock(channelElementsOf(given, block));
  return { bytes, elements: rawDataBlock(new BitReader(bytes), config).elements };
}

/** The elements of ER AAC LC, LD and ELD have no ids, and lie back to back. */
function erElements({ bytes, elements }: Audio): BitWriter {
  return elements.reduce((writer, { start, end }) => writer.copy(bytes, start, end - start), new BitWriter());
}

/** Returns a block of the channel elements, and leaves out data, fill and program config elements, which are not to come twice. */
export function assemble({ bytes, elements }: Audio, sbrAt: (slot: number) => SteadySbr | undefined): Uint8Array {
  const writer = new BitWriter();
  let channels = 0;
  for (const { name, start, end } of elements) {
    const count = OUTPUT_CHANNELS[name];
    if (count === undefined) continue;
    writer.copy(bytes, start - ID_BITS, end - start + ID_BITS);
    channels += count;
    const sbr = name === 'SCE' || name === 'CPE' ? sbrAt(channels) : undefined;
    if (sbr) writeFillElement(writer, steadySbrPayload(sbr));
  }
  return writer.write(ELEMENT_NAMES.indexOf('END'), ID_BITS).finish();
}
