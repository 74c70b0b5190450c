// These functions read the parts of an AudioSpecificConfig that depend on its object type, and store what they learn in
// `config`.
import type { BitReader } from '../../bits/bit-reader.js';
import { type AudioConfig, ER_AAC_LC, ER_AAC_LD } from '../config.js';
import { programConfigElement } from '../syntax/program-config-element.js';

const SCALABLE = 6;
const ER_LTP = 19;
const ER_SCALABLE = 20;
export const BSAC = 22;
const LENGTHS = ['1024 samples', '960 samples'];
const LOW_DELAY_LENGTHS = ['512 samples', '480 samples'];
const RESILIENCE_TOOLS = [
  ['aacSectionDataResilienceFlag', 'resilient section data'],
  ['aacScalefactorDataResilienceFlag', 'resilient scale factors'],
  ['aacSpectralDataResilienceFlag', 'resilient spectral data'],
] as const;

export function gaSpecificConfig(bits: BitReader, config: AudioConfig, origin: number): void {
  const type = config.objectType;
  bits.open('GASpecificConfig');
  frameLength(bits, config, type === ER_AAC_LD);
  const dependsOnCoreCoder = bits.flag('dependsOnCoreCoder');
  // Many audiobooks set the flag in a config of two bytes.
  if (dependsOnCoreCoder && bits.remaining === 1) config.lacksCoreCoderDelay = true;
  else if (dependsOnCoreCoder) bits.field('coreCoderDelay', 14);
  const isExtended = bits.flag('extensionFlag');
  if (config.channelConfiguration === 0) {
    bits.open('program_config_element');
    config.program = programConfigElement(bits, origin);
    bits.close();
  }
  if (type === SCALABLE || type === ER_SCALABLE) bits.field('layerNr', 3);
  if (isExtended) {
    if (type === BSAC) {
      bits.field('numOfSubFrame', 5);
      bits.field('layer_length', 11);
    }
    if ([ER_AAC_LC, ER_LTP, ER_SCALABLE, ER_AAC_LD].includes(type)) resilienceFlags(bits, config);
    bits.field('extensionFlag3', 1);
  }
  bits.close();
}

export function frameLength(bits: BitReader, config: AudioConfig, isLowDelay: boolean): void {
  const isShort = bits.flag('frameLengthFlag', isLowDelay ? LOW_DELAY_LENGTHS : LENGTHS);
  config.samplesPerBlock = (isShort ? 960 : 1024) / (isLowDelay ? 2 : 1);
}

export function resilienceFlags(bits: BitReader, config: AudioConfig): void {
  for (const [name, tool] of RESILIENCE_TOOLS) if (bits.flag(name)) config.unreadTool ??= tool;
}
