import { BitWriter } from '../../bits/bit-writer.js';
import { ELEMENT_NAMES } from '../block.js';
import { type AudioConfig, SAMPLE_RATES } from '../config.js';
import type { ProgramConfig } from '../program.js';
import { PS, SBR, SBR_SYNC, SYNC_BITS } from './audio-specific-config.js';
import { RATE_ESCAPE } from './sampling-frequency.js';

/**
 * Writes an AudioSpecificConfig. SBR is signalled hierarchically, the one way that every framing and container can
 * hold. The config of an object type above LTP is copied as it came.
 */
export function writeConfig(config: AudioConfig): BitWriter {
  const writer = new BitWriter();
  const { stored, objectType, sampleRate, channelConfiguration, sbr, ps, program } = config;
  if (stored) return writer.copy(Uint8Array.from(stored.bytes), 0, stored.bits);
  writeRate(writer.write(ps ? PS : sbr ? SBR : objectType, 5), sampleRate).write(channelConfiguration, 4);
  if (sbr) writeRate(writer, config.outputSampleRate ?? 2 * sampleRate).write(objectType, 5);
  writer.write(Number(config.samplesPerBlock === 960), 1).zeros(2);
  return channelConfiguration === 0 && program ? writeProgram(writer, program) : writer;
}

/**
 * Writes an AudioSpecificConfig for a place that gives its length. Only there can it say that SBR is absent, which keeps
 * decoders from doubling a low rate in case it comes. After a PCE that is left unsaid, since MediaInfo misreads it there
 * and faad has no room for it.
 */
export function writeBoundedConfig(config: AudioConfig): Uint8Array {
  const writer = writeConfig(config);
  if (config.sbr === false && !config.stored && !config.program)
    writer.write(SBR_SYNC, SYNC_BITS).write(SBR, 5).zeros(1);
  return writer.finish();
}

function writeRate(writer: BitWriter, rate: number): BitWriter {
  const index = SAMPLE_RATES.indexOf(rate);
  return index < 0 ? writer.write(RATE_ESCAPE, 4).write(rate, 24) : writer.write(index, 4);
}

/** Returns a PCE with its id. It fills whole bytes, so it can stand before any block. */
export function programElement(program: ProgramConfig): Uint8Array {
  return writeProgram(new BitWriter().write(ELEMENT_NAMES.indexOf('PCE'), 3), program).finish();
}

/** Writes a program_config_element with no mixdowns and no comment. It aligns from the writer's first bit. */
function writeProgram(writer: BitWriter, program: ProgramConfig): BitWriter {
  const { profile, samplingFrequencyIndex, front, side, back, lfe, assocData, coupling } = program;
  writer.zeros(4).write(profile, 2).write(samplingFrequencyIndex, 4);
  writer.write(front.length, 4).write(side.length, 4).write(back.length, 4);
  writer.write(lfe.length, 2).write(assocData.length, 3).write(coupling.length, 4).zeros(3);
  for (const { isCpe, tag } of [...front, ...side, ...back]) writer.write(Number(isCpe), 1).write(tag, 4);
  for (const tag of [...lfe, ...assocData]) writer.write(tag, 4);
  for (const entry of coupling) writer.write(entry, 5);
  return writer.align().zeros(8);
}
