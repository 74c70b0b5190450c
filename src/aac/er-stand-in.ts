// This file writes blocks of ER AAC LC, LD and ELD that stand in for lost ones.
import { BitWriter } from '../bits/bit-writer.js';
import type { Block } from './block.js';
import { type AudioConfig, ER_AAC_ELD } from './config.js';
import { sbrElements } from './element-layout.js';
import { type SteadySbr, silentSbr, writeLowDelaySbr } from './sbr/write.js';
import { channelElementsOf, GLOBAL_GAIN, ICS_INFO_BITS, MS_MASK_PRESENT_BITS, TOOL_FLAG_BITS } from './silence.js';

/** In ELD, ics_info is `max_sfb` alone, and TNS is the only tool with a flag. */
const ELD_ICS_INFO_BITS = 6;
const ELD_TOOL_FLAG_BITS = 1;

/** A stand-in is modelled on this block, which lies in `bytes`. */
export interface ModelBlock {
  bytes: Uint8Array;
  block: Block;
  config: AudioConfig;
}

/** Returns the model's channel elements without any band. */
export function silentErElements({ bytes, block, config }: ModelBlock): BitWriter {
  const isEld = config.objectType === ER_AAC_ELD;
  const [infoBits, flagBits] = isEld ? [ELD_ICS_INFO_BITS, ELD_TOOL_FLAG_BITS] : [ICS_INFO_BITS, TOOL_FLAG_BITS];
  const writer = new BitWriter();
  for (const { name, tag } of channelElementsOf(bytes, block)) {
    if (!isEld) writer.write(tag, 4);
    if (name !== 'CPE') writer.write(GLOBAL_GAIN, 8).zeros(infoBits + flagBits);
    else {
      // A pair has a common window, which ELD takes for granted.
      if (!isEld) writer.write(1, 1);
      writer.zeros(infoBits + MS_MASK_PRESENT_BITS);
      writer.write(GLOBAL_GAIN, 8).zeros(flagBits).write(GLOBAL_GAIN, 8).zeros(flagBits);
    }
  }
  return writer;
}

/**
 * Ends a block whose channel elements are in `writer`. With `length`, zeros fill it to that many bytes, and the result is
 * undefined if it is longer. SBR data cannot be left out, so it is silent where `sbrAt` gives none.
 */
export function endErBlock(
  writer: BitWriter,
  { bytes, block, config }: ModelBlock,
  length?: number,
  sbrAt?: (slot: number) => SteadySbr | undefined,
): Uint8Array | undefined {
  const { ldSbr, ldSurround, channelConfiguration } = config;
  for (const [at, { slot }] of ldSbr ? sbrElements(channelConfiguration).entries() : []) {
    const header = block.sbr?.[at]?.header ?? ldSbr?.headers[slot];
    if (header) writeLowDelaySbr(writer, sbrAt?.(slot) ?? silentSbr(header, ldSbr?.hasCrc === true));
  }
  // The spatial data is repeated, since a decoder needs it to make the output's channels.
  const { end, audioEnd = end } = block;
  const spare = (): number => (length === undefined ? Number.POSITIVE_INFINITY : 8 * length - writer.position);
  if (ldSurround && end - audioEnd <= spare()) writer.copy(bytes, audioEnd, end - audioEnd);
  if (spare() < 0) return undefined;
  return writer.zeros(length === undefined ? 0 : spare()).finish();
}
