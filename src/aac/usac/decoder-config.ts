// A UsacDecoderConfig lists the elements of every frame, with the tools that each of them uses.
import type { BitReader } from '../../bits/bit-reader.js';
import { escapedValue } from './escaped-value.js';

export interface ExtElementConfig {
  type: number;
  /** A payload has this many bytes unless it says otherwise. */
  defaultLength: number;
  isFragmented: boolean;
}

export interface DecoderConfig {
  /** The elements give `channels`, and code `coreChannels` of them. MPEG Surround makes the others from parameters. */
  channels: number;
  coreChannels: number;
  /** These come before the first channel element, which has no length, so they are all that can be found in a frame. */
  leadingExtensions: ExtElementConfig[];
}

const ELEMENT_TYPES = ['SCE', 'CPE', 'LFE', 'EXT'] as const;
const EXTENSION_NAMES = ['fill', 'MPEG Surround', 'SAOC', 'AudioPreRoll', 'dynamic range control'];
export const ID_EXT_ELE_AUDIOPREROLL = 3;
/** Decoders take no more, and the limit keeps a false count from filling the tree. */
const MAX_ELEMENTS = 128;

const STEREO_CONFIGS = [
  'two channels',
  'MPEG Surround from one channel',
  'MPEG Surround with a residual',
  'MPEG Surround with a residual, before SBR',
];
const MONO_CORE = 1;
const GUIDED_ENVELOPE_SHAPING = 2;

export const extensionName = (type: number): string => EXTENSION_NAMES[type] ?? `type ${type}`;

export function usacDecoderConfig(bits: BitReader, hasSbr: boolean): DecoderConfig {
  const config: DecoderConfig = { channels: 0, coreChannels: 0, leadingExtensions: [] };
  bits.open('UsacDecoderConfig');
  const elements = escapedValue(bits, 'numElements', [4, 8, 16], (value) => `${value + 1} in each frame`) + 1;
  if (elements > MAX_ELEMENTS) bits.fail(`numElements is over ${MAX_ELEMENTS}`);
  for (let left = elements; left > 0 && !bits.fault; left--) elementConfig(bits, config, hasSbr);
  if (config.channels === 0) bits.fail('the UsacConfig has no audio element');
  bits.close();
  return config;
}

function elementConfig(bits: BitReader, config: DecoderConfig, hasSbr: boolean): void {
  const type = ELEMENT_TYPES[bits.field('usacElementType', 2, ELEMENT_TYPES)];
  if (type === 'EXT') {
    const extension = usacExtElementConfig(bits);
    if (config.channels === 0) config.leadingExtensions.push(extension);
    return;
  }
  if (type === 'SCE') usacSingleChannelElementConfig(bits, hasSbr);
  config.coreChannels += type === 'CPE' ? usacChannelPairElementConfig(bits, hasSbr) : 1;
  config.channels += type === 'CPE' ? 2 : 1;
}

function usacSingleChannelElementConfig(bits: BitReader, hasSbr: boolean): void {
  bits.open('UsacSingleChannelElementConfig');
  usacCoreConfig(bits);
  if (hasSbr) sbrConfig(bits);
  bits.close();
}

/** Returns the number of channels that the core codes. */
function usacChannelPairElementConfig(bits: BitReader, hasSbr: boolean): number {
  bits.open('UsacChannelPairElementConfig');
  usacCoreConfig(bits);
  if (hasSbr) sbrConfig(bits);
  const stereoConfigIndex = hasSbr ? bits.field('stereoConfigIndex', 2, STEREO_CONFIGS) : 0;
  if (stereoConfigIndex > 0) mps212Config(bits, stereoConfigIndex !== MONO_CORE);
  bits.close();
  return stereoConfigIndex === MONO_CORE ? 1 : 2;
}

function usacCoreConfig(bits: BitReader): void {
  bits.field('tw_mdct', 1);
  bits.field('noiseFilling', 1);
}

function sbrConfig(bits: BitReader): void {
  bits.open('SbrConfig');
  bits.field('harmonicSBR', 1);
  bits.field('bs_interTes', 1);
  bits.field('bs_pvc', 1);
  bits.field('dflt_start_freq', 4);
  bits.field('dflt_stop_freq', 4);
  const [hasExtra1, hasExtra2] = [bits.flag('dflt_header_extra1'), bits.flag('dflt_header_extra2')];
  if (hasExtra1) {
    bits.field('dflt_freq_scale', 2);
    bits.field('dflt_alter_scale', 1);
    bits.field('dflt_noise_bands', 2);
  }
  if (hasExtra2) {
    bits.field('dflt_limiter_bands', 2);
    bits.field('dflt_limiter_gains', 2);
    bits.field('dflt_interpol_freq', 1);
    bits.field('dflt_smoothing_mode', 1);
  }
  bits.close();
}

function mps212Config(bits: BitReader, hasResidual: boolean): void {
  bits.open('Mps212Config');
  bits.field('bsFreqRes', 3);
  bits.field('bsFixedGainDMX', 3);
  const shaping = bits.field('bsTempShapeConfig', 2);
  bits.field('bsDecorrConfig', 2);
  bits.field('bsHighRateMode', 1);
  bits.field('bsPhaseCoding', 1);
  if (bits.flag('bsOttBandsPhasePresent')) bits.field('bsOttBandsPhase', 5);
  if (hasResidual) {
    bits.field('bsResidualBands', 5);
    bits.field('bsPseudoLr', 1);
  }
  if (shaping === GUIDED_ENVELOPE_SHAPING) bits.field('bsEnvQuantMode', 1);
  bits.close();
}

function usacExtElementConfig(bits: BitReader): ExtElementConfig {
  bits.open('UsacExtElementConfig');
  const type = escapedValue(bits, 'usacExtElementType', [4, 8, 16], extensionName);
  const configLength = escapedValue(bits, 'usacExtElementConfigLength', [4, 8, 16]);
  const hasDefault = bits.flag('usacExtElementDefaultLengthPresent');
  const defaultLength = hasDefault ? escapedValue(bits, 'usacExtElementDefaultLength', [8, 16]) + 1 : 0;
  const isFragmented = bits.flag('usacExtElementPayloadFrag');
  bits.skip('usacExtElementConfigData', 8 * configLength, 'not read');
  bits.close(extensionName(type));
  return { type, defaultLength, isFragmented };
}
