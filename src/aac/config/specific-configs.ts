// These functions read the parts of an AudioSpecificConfig that depend on its object type, and store what they learn in
// `config`.
import type { BitReader } from '../../bits/bit-reader.js';
import type { AudioConfig } from '../config.js';
import { programConfigElement } from '../syntax/program-config-element.js';

const SCALABLE = 6;
const ER_LC = 17;
const ER_LTP = 19;
const ER_SCALABLE = 20;
export const BSAC = 22;
const LOW_DELAY = 23;
const LENGTHS = ['1024 samples', '960 samples'];
const LOW_DELAY_LENGTHS = ['512 samples', '480 samples'];
/** Each channel configuration has this many SBR headers in ELD. */
const ELD_SBR_HEADERS = [0, 1, 1, 2, 3, 3, 3, 4, 0, 0, 0, 4, 4, 0, 4];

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
  if (type === SCALABLE || type === ER_SCALABLE) bits.field('layerNr', 3);
  if (isExtended) {
    if (type === BSAC) {
      bits.field('numOfSubFrame', 5);
      bits.field('layer_length', 11);
    }
    if ([ER_LC, ER_LTP, ER_SCALABLE, LOW_DELAY].includes(type)) resilienceFlags(bits);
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
      // The last two of these bits are bs_header_extra_1 and bs_header_extra_2, which each add a group of fields.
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

function frameLength(bits: BitReader, config: AudioConfig, isLowDelay: boolean): void {
  const isShort = bits.flag('frameLengthFlag', isLowDelay ? LOW_DELAY_LENGTHS : LENGTHS);
  config.samplesPerBlock = (isShort ? 960 : 1024) / (isLowDelay ? 2 : 1);
}

function resilienceFlags(bits: BitReader): void {
  bits.field('aacSectionDataResilienceFlag', 1);
  bits.field('aacScalefactorDataResilienceFlag', 1);
  bits.field('aacSpectralDataResilienceFlag', 1);
}
