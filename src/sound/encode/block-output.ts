import type { AudioConfig } from '../../aac/config.js';
import type { EncoderLayout } from '../../aac/encode/layout.js';
import { silentBlock } from '../../aac/silence.js';
import type { Target } from '../../framings/framing.js';
import { bareContext } from '../../framings/raw/framer.js';
import { parseUnit } from '../../framings/raw/unit.js';
import type { Frame } from '../../items/item.js';
import type { Metadata } from '../../items/metadata.js';
import { PLAYABLE_FRAMINGS, TARGETS, type TargetName } from '../../read/formats.js';
import { convertingWriter } from '../../rewrite/convert.js';
import type { OpenScratch, Write } from '../../rewrite/sink.js';
import { AacscopeError } from '../../text/error.js';
import type { EncodingOptions, FrameRoom } from './settings.js';

// This file hands an encoder's blocks to the writer of a format.

export interface BlockOutput extends FrameRoom {
  format: TargetName;
  blocksPerFrame: number;
  /** `reserve` is what the bit reservoir holds after this block, if there is one. */
  add(block: Uint8Array, reserve: number | undefined): void;
  finish(metadata: Metadata): Promise<unknown>;
}

export function openBlockOutput(
  { config, elements }: EncoderLayout,
  { to = PLAYABLE_FRAMINGS[0].id, crc, blocks = 1 }: EncodingOptions,
  write: Write,
  openScratch: OpenScratch,
): BlockOutput {
  const target: Target | undefined = TARGETS.find(({ id }) => id === to);
  const packing = target?.writer.packing;
  const silence = silentBlock(elements);
  if (crc && !target?.writer.canProtect)
    throw new AacscopeError('usage', 'Only ADTS has a CRC to add. Write ADTS, or leave the CRC out.');
  if (blocks < 1 || blocks > (packing?.maxBlocks ?? 1)) {
    const advice = packing
      ? `A frame holds 1 to ${packing.maxBlocks} blocks`
      : 'Only ADTS is written with several blocks in a frame, so give 1';
    throw new AacscopeError('usage', `${advice}, not ${blocks}.`);
  }
  if (!packing) return { format: to, ...unitOutput(target, config, silence, write, openScratch) };

  const pack = (units: readonly Uint8Array[], reserve?: number): Uint8Array =>
    packing.pack(config, units, crc === 'add', reserve);
  const framingBytes = pack(new Array(blocks).fill(silence)).length - blocks * silence.length;
  const waiting: Uint8Array[] = [];
  return {
    format: to,
    framingBits: (8 * framingBytes) / blocks,
    maxBlockBits: 8 * Math.floor((packing.maxBytes - framingBytes) / blocks),
    blocksPerFrame: blocks,
    add(block, reserve) {
      if (waiting.push(block) === blocks) write(pack(waiting.splice(0), reserve));
    },
    finish: async () => {},
  };
}

/** The blocks are written as `convert` writes raw ones. */
function unitOutput(
  target: Target | undefined,
  config: AudioConfig,
  silence: Uint8Array,
  write: Write,
  openScratch: OpenScratch,
): Omit<BlockOutput, 'format'> {
  const writer = convertingWriter(target, {}, write, openScratch);
  const context = bareContext(config);
  const duration = config.samplesPerBlock / config.sampleRate;
  const model = parseUnit(silence, context);
  const framed = target?.writer.open(config, model, undefined)(silence, false, model) ?? silence;
  let [index, offset] = [0, 0];
  return {
    framingBits: 8 * (framed.length - silence.length),
    maxBlockBits: Number.POSITIVE_INFINITY,
    blocksPerFrame: 1,
    add(block) {
      const { length } = block;
      const frame: Frame = {
        kind: 'frame',
        index,
        offset,
        length,
        time: index * duration,
        duration,
        ...parseUnit(block, context),
      };
      writer.add({ item: frame, fate: 'kept', frames: [frame], fixes: [] });
      index++;
      offset += length;
    },
    finish: (metadata) => writer.finish(metadata),
  };
}
