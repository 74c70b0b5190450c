// This file writes ADTS frames. The bits of a block are never changed.

import { bufferedChannels, programSpeakers, speakersOf } from '../../aac/channels.js';
import { programElement } from '../../aac/config/write-config.js';
import { type AudioConfig, hasElementIds, SAMPLE_RATES } from '../../aac/config.js';
import { objectTypeName } from '../../aac/names.js';
import { concat, setBits } from '../../bits/bytes.js';
import type { FrameContent } from '../../items/item.js';
import { AacscopeError } from '../../text/error.js';
import type { UnitWriter } from '../framing.js';
import { PLAIN_ADTS } from './context.js';
import { withFields } from './dialects/dialect.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { CRC_BYTES, FULLNESS_UNIT_BITS, HEADER_BYTES, MAX_FRAME_BYTES, setField, VARIABLE_BITRATE } from './header.js';

/** `channel_configuration` has three bits, where a config has four. */
export const MAX_CHANNEL_CONFIGURATION = 7;

/** Says why an ADTS header cannot signal this configuration, or returns undefined if it can. */
export function adtsObstacle(config: AudioConfig): string | undefined {
  if (!hasElementIds(config)) return `ADTS cannot signal ${objectTypeName(config.objectType)}`;
  if (config.samplesPerBlock !== 1024) return `ADTS cannot signal blocks of ${config.samplesPerBlock} samples`;
  if (!SAMPLE_RATES.includes(config.sampleRate)) return `ADTS cannot signal a rate of ${config.sampleRate} Hz`;
  return config.channelConfiguration > MAX_CHANNEL_CONFIGURATION
    ? `ADTS cannot signal channel configuration ${config.channelConfiguration}`
    : undefined;
}

/** Returns a new header that says MPEG-4, no CRC and variable bitrate. Its length is still to be set. */
export function headerFor(config: AudioConfig): Uint8Array {
  const obstacle = adtsObstacle(config);
  if (obstacle) throw new AacscopeError('unsupported', `${obstacle}. Use LOAS, which can: --to loas`);
  const header = Uint8Array.of(0xff, 0xf1, 0, 0, 0, 0, 0);
  setConfig(header, config);
  setField(header, 'buffer_fullness', VARIABLE_BITRATE);
  return header;
}

function setConfig(
  header: Uint8Array,
  { objectType, samplingFrequencyIndex, channelConfiguration }: AudioConfig,
): void {
  setField(header, 'profile', objectType - 1);
  setField(header, 'sampling_frequency_index', samplingFrequencyIndex);
  setField(header, 'channel_configuration', channelConfiguration);
}

/** Says whether a header alone can say all of a config. A layout would need a PCE besides. */
export function headerCanSay(config: AudioConfig): boolean {
  return !config.program && !adtsObstacle(config);
}

/** Returns a copy of a frame's header, with the true config in it if a header can say that. */
export function headerOf({ bytes, context: { outerHeader = 0, trueConfig, dialect } }: AdtsFrame): Uint8Array {
  const header = withFields(bytes.subarray(outerHeader, outerHeader + HEADER_BYTES), dialect?.trueFields);
  if (trueConfig && headerCanSay(trueConfig)) setConfig(header, trueConfig);
  return header;
}

/** Parses a frame that was built with `headerOf(model)`, and so has none of the model's faults of framing. */
export function rewritten({ context: { sbr, habits, trueConfig } }: AdtsFrame, bytes: Uint8Array): AdtsFrame {
  const isUnsaid = trueConfig && !headerCanSay(trueConfig);
  return parseAdtsFrame(bytes, { ...PLAIN_ADTS, sbr, habits, ...(isUnsaid && { trueConfig }) });
}

/** Returns the bytes of each block of a frame that walks. Any padding stays with the last block. */
export function blocksOf({ bytes, blocks = [], crcChecks }: AdtsFrame): Uint8Array[] {
  const isPadded = (index: number): boolean => index === blocks.length - 1 && crcChecks.length < 2;
  return blocks.map(({ start, end }, index) => bytes.subarray(start >>> 3, isPadded(index) ? undefined : end >>> 3));
}

/**
 * Builds a frame with this header, and sets its protection, length and number of blocks. The CRC fields are left zero.
 */
export function assembleAdts(header: Uint8Array, blocks: readonly Uint8Array[], isProtected: boolean): Uint8Array {
  const crc = new Uint8Array(isProtected ? CRC_BYTES : 0);
  const hasTable = isProtected && blocks.length > 1;
  const table = new Uint8Array(hasTable ? 2 * (blocks.length - 1) : 0);
  for (let index = 0, position = 0; index < table.length / 2; index++) {
    position += (blocks[index]?.length ?? 0) + CRC_BYTES;
    setBits(table, 16 * index, 16, position);
  }
  const frame = concat([header, table, crc, ...blocks.flatMap((block) => (hasTable ? [block, crc] : [block]))]);
  if (frame.length > MAX_FRAME_BYTES)
    throw new AacscopeError(
      'unsupported',
      `A frame would have ${frame.length} bytes, and ADTS allows ${MAX_FRAME_BYTES}.`,
    );
  setField(frame, 'protection_absent', isProtected ? 0 : 1);
  setField(frame, 'frame_length', frame.length);
  setField(frame, 'number_of_raw_data_blocks_in_frame', blocks.length - 1);
  return frame;
}

/** Builds a frame as `assembleAdts` does, and computes its CRCs. */
export function buildAdts(header: Uint8Array, blocks: readonly Uint8Array[], isProtected: boolean): Uint8Array {
  const frame = assembleAdts(header, blocks, isProtected);
  const checks = isProtected ? parseAdtsFrame(frame, PLAIN_ADTS).crcChecks : [];
  for (const { bit, computed = 0 } of checks) setBits(frame, bit, 16, computed);
  return frame;
}

/** Builds a frame of an encoder's blocks. Every frame gets the PCE, if there is one, so that any part of the stream plays. */
export function packAdts(
  config: AudioConfig,
  blocks: readonly Uint8Array[],
  withCrc: boolean,
  reserve?: number,
): Uint8Array {
  const { program, channelConfiguration } = config;
  const header = headerFor(config);
  const speakers = program ? programSpeakers(program) : speakersOf(channelConfiguration);
  if (reserve !== undefined)
    setField(header, 'buffer_fullness', Math.floor(reserve / FULLNESS_UNIT_BITS / bufferedChannels(speakers)));
  const units = blocks.map((block, at) => (program && at === 0 ? concat([programElement(program), block]) : block));
  return buildAdts(header, units, withCrc);
}

/** ADTS has no place for a PCE but the front of a block, so a layout from a config goes into the first frame. */
export function adtsUnitWriter(config: AudioConfig, first: FrameContent): UnitWriter {
  const header = headerFor(config);
  const program = config.channelConfiguration === 0 && !first.blocks?.[0]?.program ? config.program : undefined;
  let prefix = program && programElement(program);
  return (unit, withCrc) => {
    const block = prefix ? concat([prefix, unit]) : unit;
    prefix = undefined;
    return buildAdts(header, [block], withCrc);
  };
}
