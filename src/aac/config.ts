import type { ProgramConfig } from './program.js';
import type { SbrHeaders } from './sbr/state.js';
import type { DecoderConfig } from './usac/decoder-config.js';
import type { Loudness } from './usac/loudness-info.js';

/** A configuration is what a framing says about its audio, in an ADTS header or an AudioSpecificConfig. */
export interface AudioConfig {
  /** This is the core's audio object type; SBR and PS are tools on top of it. */
  objectType: number;
  /** The index chooses the scale factor band tables. An index above 12 has none. */
  samplingFrequencyIndex: number;
  /** This is the core's rate in Hz, or 0 if the index is not valid. */
  sampleRate: number;
  /** The input does not say the rate, and nothing but a hint chose it among those that the payload allows. */
  rateGuess?: RateGuess | undefined;
  /** The frames themselves declare another config, which the payload or the user has overruled. */
  overrules?: Overruled;
  channelConfiguration: number;
  /** Each block holds this many samples a channel, at the core's rate. */
  samplesPerBlock: number;
  /** The block length is a guess. The payload walks equally well under this AudioSpecificConfig, which has the other. */
  rivalConfig?: number[];
  /** The part of the config that gives the block length is not read, so only a container can time the units. */
  isLengthUnknown?: boolean;
  /** The config sets `dependsOnCoreCoder`, and ends where `coreCoderDelay` should follow. */
  lacksCoreCoderDelay?: true;
  /** These flags are set where SBR and PS are signalled explicitly. Otherwise only the payload reveals them. */
  sbr?: boolean;
  ps?: boolean;
  outputSampleRate?: number;
  /** SBR is signalled behind the core's config, where a decoder without SBR does not look. */
  isBackwardCompatible?: true;
  /** The config came as these bytes, in a place that gives their number. */
  givenBytes?: number[];
  program?: ProgramConfig;
  /** ELD with SBR has its headers in the config, so they are in force from the first block. */
  ldSbr?: { headers: SbrHeaders; hasCrc: boolean };
  /** The blocks carry LD MPEG Surround data. In ELD v2, it makes stereo of one channel. */
  ldSurround?: { makesStereo: boolean };
  /** This names what keeps the blocks of ER AAC LC, LD or ELD from being walked. */
  unreadTool?: string;
  /** In xHE-AAC, this gives the channels in place of `channelConfiguration`. */
  usac?: UsacConfig;
  /**
   * Each object type above LTP keeps its AudioSpecificConfig as it came. `isComplete` says that its syntax is
   * known to the end. `isCut` says that neither its syntax nor its framing tells where it ends.
   */
  stored?: { bytes: number[]; bits: number; isComplete: boolean; isCut: boolean };
}

export interface RateGuess {
  /** The audio also decodes at these core rates, the likeliest first. */
  others: number[];
  /** These words say what speaks for the rate, as in "gives a usual bitrate". */
  reason: string;
}

export interface Overruled {
  /** The frames declare this core rate, and their payload decodes at the `fittingRates`. */
  sampleRate: number;
  fittingRates: number[];
}

export interface UsacConfig extends DecoderConfig {
  speakers: string[];
  loudness: Loudness | undefined;
}

export const AAC_MAIN = 1;
export const AAC_LC = 2;
export const AAC_SSR = 3;
export const AAC_LTP = 4;
export const ER_AAC_LC = 17;
export const ER_AAC_LD = 23;
export const ER_AAC_ELD = 39;

/** These are the profiles that an ADTS header can name, spelled as people type them, with their object types. */
export const PROFILES = { main: AAC_MAIN, lc: AAC_LC, ssr: AAC_SSR, ltp: AAC_LTP } as const;

export type Profile = keyof typeof PROFILES;

export const SAMPLE_RATES: readonly number[] = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350,
];

export function plainConfig(
  objectType: number,
  samplingFrequencyIndex: number,
  channelConfiguration: number,
  samplesPerBlock = 1024,
): AudioConfig {
  const sampleRate = SAMPLE_RATES[samplingFrequencyIndex] ?? 0;
  return { objectType, samplingFrequencyIndex, sampleRate, channelConfiguration, samplesPerBlock };
}

/** Each entry is the lowest rate that takes the tables of that sampling frequency index. */
const RATE_BOUNDS = [92017, 75132, 55426, 46009, 37566, 27713, 23004, 18783, 13856, 11502, 9391, 0];

/** Returns the index whose band tables a rate uses. A rate that has no index of its own takes the nearest. */
export function tableIndexFor(sampleRate: number): number {
  const index = SAMPLE_RATES.indexOf(sampleRate);
  return index < 0 ? RATE_BOUNDS.findIndex((bound) => sampleRate >= bound) : index;
}

/** Says whether the blocks are those of Main, LC, SSR and LTP, which name each element and so show their own end. */
export function hasElementIds({ objectType }: AudioConfig): boolean {
  return objectType >= AAC_MAIN && objectType <= AAC_LTP;
}

/** Says whether the blocks are those of ER AAC LC, LD and ELD, whose elements follow from the channel configuration. */
export function hasErSyntax({ objectType }: AudioConfig): boolean {
  return objectType === ER_AAC_LC || objectType === ER_AAC_LD || objectType === ER_AAC_ELD;
}

/** Says whether the blocks can be parsed. All others have another syntax, so they are only framed and counted. */
export function isWalkable(config: AudioConfig): boolean {
  return hasElementIds(config) || (hasErSyntax(config) && !config.unreadTool);
}
