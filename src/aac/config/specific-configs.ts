// The parts of an AudioSpecificConfig that depend on its object type. Each notes what it learns in `config`.
import type { BitReader } from '../../bits/bit-reader.js';
import type { AudioConfig } from '../config.js';
import { programConfigElement } from '../syntax/program-config-element.js';

const LOW_DELAY = 23;
const LENGTHS = ['1024 samples', '960 samples'];
const LOW_DELAY_LENGTHS = ['512 samples', '480 samples'];
/** By channel configuration. */
const ELD_SBR_HEADERS = [0, 1, 1, 2, 3, 3, 3, 4, 0, 0, 0, 4, 4, 0, 4];
/** Output samples, by `coreSbrFrameLengthIndex`. */
const USAC_LENGTHS = [768, 1024, 2048, 2048, 4096];

export function gaSpecificConfig(bits: BitReader, config: AudioConfig, origin: number): void {
  const type = config.objectType;
  bits.open('GASpecificConfig');
  frameLength(bits, config, type === LOW_DELAY);
  if (bits.flag('dependsOnCoreCoder')) bits.field('coreCoderDelay', 14);
  const isExtended = bits.flag('extensionFlag');
  if (config.channelConfiguration === 0) {
    bits.open('program_config_element');
    config.program = programConfigElement(bits, origin);
    bits.close();
  }
  if (type === 6 || type === 20) bits.field('layerNr', 3);
  if (isExtended) {
    if (type === 22) {
      bits.field('numOfSubFrame', 5);
      bits.field('layer_length', 11);
    }
    if ([17, 19, 20, LOW_DELAY].includes(type)) resilienceFlags(bits);
    bits.field('extensionFlag3', 1);
  }
  bits.close();
}

export function eldSpecificConfig(bits: BitReader, config: AudioConfig): void {
  bits.open('ELDSpecificConfig');
  frameLength(bits, config, true);
  resilienceFlags(bits);
  if (bits.flag('ldSbrPresentFlag')) {
    if (bits.flag('ldSbrSamplingRate', ['single rate', 'dual rate'])) config.outputSampleRate = 2 * config.sampleRate;
    bits.field('ldSbrCrcFlag', 1);
    for (let left = ELD_SBR_HEADERS[config.channelConfiguration] ?? 0; left > 0; left--) {
      const start = bits.position;
      const extras = bits.read(16);
      bits.seek(bits.position + (extras & 2 ? 5 : 0) + (extras & 1 ? 6 : 0));
      bits.span('ld_sbr_header', start);
    }
  }
  while (bits.field('eldExtType', 4) !== 0) {
    let length = bits.field('eldExtLen', 4);
    if (length === 15) length += bits.field('eldExtLenAdd', 8);
    if (length === 15 + 255) length += bits.field('eldExtLenAddAdd', 16);
    bits.skip('eldExt', 8 * length);
  }
  bits.close();
}

/** Only as far as it takes to count time. */
export function usacConfig(bits: BitReader, config: AudioConfig): void {
  bits.open('UsacConfig');
  if (bits.field('usacSamplingFrequencyIndex', 5) === 31) bits.field('usacSamplingFrequency', 24);
  config.samplesPerBlock = USAC_LENGTHS[bits.field('coreSbrFrameLengthIndex', 3)] ?? 1024;
  bits.close();
}

function frameLength(bits: BitReader, config: AudioConfig, isLowDelay: boolean): void {
  const isShort = bits.flag('frameLengthFlag', isLowDelay ? LOW_DELAY_LENGTHS : LENGTHS);
  config.samplesPerBlock = (isShort ? 960 : 1024) / (isLowDelay ? 2 : 1);
}

function resilienceFlags(bits: BitReader): void {
  bits.field('aacSectionDataResilienceFlag', 1);
  bits.field('aacScalefactorDataResilienceFlag', 1);
  bits.field('aacSpectralDataResilienceFlag', 1);
}
