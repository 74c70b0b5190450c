// This file reads the AudioSpecificConfig, with which MP4, LATM and SDP describe their audio.
import type { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { channelConfigurationName, channelCount } from '../channels.js';
import { type AudioConfig, ER_AAC_ELD, hasElementIds, hasErSyntax, tableIndexFor } from '../config.js';
import { objectTypeName } from '../names.js';
import { usacConfig } from '../usac/usac-config.js';
import { eldSpecificConfig } from './eld-specific-config.js';
import { samplingFrequency } from './sampling-frequency.js';
import { BSAC, gaSpecificConfig } from './specific-configs.js';

export const SBR = 5;
export const PS = 29;
const USAC = 42;
export const TYPE_ESCAPE = 31;
export const SYNC_BITS = 11;
export const SBR_SYNC = 0x2b7;
const PS_SYNC = 0x548;

/** These object types have a GASpecificConfig. */
const GENERAL_AUDIO = [1, 2, 3, 4, 6, 7, 17, 19, 20, 21, 22, 23];
/** These object types have an `epConfig` field. */
const ERROR_RESILIENT = [17, 19, 20, 21, 22, 23, 24, 25, 26, 27, 39];

const typeName = (type: number): string => (type === TYPE_ESCAPE ? 'escape' : objectTypeName(type));
const extendedTypeName = (value: number): string => objectTypeName(32 + value);

/** `isBounded` says that the reader ends where the config does. Only then can a sync extension be told from what follows. */
export function audioSpecificConfig(bits: BitReader, isBounded: boolean): AudioConfig {
  const start = bits.position;
  bits.open('AudioSpecificConfig');
  const firstType = objectType(bits, 'audioObjectType');
  const sampleRate = samplingFrequency(bits, 'samplingFrequency');
  const config: AudioConfig = {
    objectType: firstType,
    samplingFrequencyIndex: tableIndexFor(sampleRate),
    sampleRate,
    channelConfiguration: bits.field('channelConfiguration', 4, channelConfigurationName),
    samplesPerBlock: 1024,
  };
  if (firstType === SBR || firstType === PS) {
    config.sbr = true;
    if (firstType === PS) config.ps = true;
    config.outputSampleRate = samplingFrequency(bits, 'extensionSamplingFrequency');
    config.objectType = objectType(bits, 'coreAudioObjectType');
    if (config.objectType === BSAC) bits.field('extensionChannelConfiguration', 4);
  }
  const isComplete = specificConfig(bits, config, start);
  const end = isComplete || !isBounded ? bits.position : bits.end;
  if (isComplete && isBounded && config.sbr === undefined && bits.remaining >= 16) syncExtension(bits, config);
  if (!hasElementIds(config) && !bits.fault) {
    const bytes = Array.from(new BitWriter().copy(bits.bytes, start, end - start).finish());
    config.stored = { bytes, bits: end - start, isComplete, isCut: !isComplete && !isBounded };
  }
  if (isBounded && !bits.fault)
    config.givenBytes = Array.from(new BitWriter().copy(bits.bytes, start, bits.end - start).finish());
  bits.close();
  return config;
}

function objectType(bits: BitReader, name: string): number {
  const type = bits.field(name, 5, typeName);
  return type === TYPE_ESCAPE ? 32 + bits.field(`${name}Ext`, 6, extendedTypeName) : type;
}

/** Reads the part that depends on the object type. Returns false if the rest has a syntax that is not known here. */
function specificConfig(bits: BitReader, config: AudioConfig, origin: number): boolean {
  if (config.objectType === 0) bits.fail('audioObjectType is 0', origin);
  if (GENERAL_AUDIO.includes(config.objectType)) gaSpecificConfig(bits, config, origin);
  else if (config.objectType === ER_AAC_ELD) eldSpecificConfig(bits, config);
  // The SBR of USAC is its own, so no signalling around its config counts.
  else if (config.objectType === USAC) Object.assign(config, usacConfig(bits), { sbr: false, ps: false });
  else {
    config.isLengthUnknown = true;
    return false;
  }
  const epConfig = ERROR_RESILIENT.includes(config.objectType) ? bits.field('epConfig', 2) : 0;
  if (hasErSyntax(config) && epConfig > 0) config.unreadTool ??= `epConfig ${epConfig}`;
  if (hasErSyntax(config) && channelCount(config.channelConfiguration) === 0)
    config.unreadTool ??= `channel configuration ${config.channelConfiguration}`;
  return epConfig < 2;
}

/**
 * Reads backward-compatible SBR and PS signalling. A flag of 0 states that the tool is absent. With no extension at
 * all, SBR may still show up in the payload.
 */
function syncExtension(bits: BitReader, config: AudioConfig): void {
  const follows = (sync: number): boolean => bits.window(bits.position) >>> (32 - SYNC_BITS) === sync;
  if (!follows(SBR_SYNC)) return;
  bits.field('syncExtensionType', 11, () => 'SBR signalling follows');
  if (objectType(bits, 'extensionAudioObjectType') !== SBR || bits.remaining === 0) return;
  config.sbr = bits.flag('sbrPresentFlag');
  if (!config.sbr) return;
  config.isBackwardCompatible = true;
  config.outputSampleRate = samplingFrequency(bits, 'extensionSamplingFrequency');
  if (bits.remaining < 12 || !follows(PS_SYNC)) return;
  bits.field('syncExtensionType', 11, () => 'PS signalling follows');
  config.ps = bits.flag('psPresentFlag');
}
