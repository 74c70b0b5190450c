import type { ProgramConfig } from './program.js';

/** What a framing says about its audio, whether in an ADTS header or an AudioSpecificConfig. */
export interface AudioConfig {
  /** The core's audio object type; SBR and PS are tools on top of it. */
  objectType: number;
  /** Chooses the band tables. Above 12 there are none. */
  samplingFrequencyIndex: number;
  /** The core's rate in Hz, or 0 if the index is not valid. */
  sampleRate: number;
  channelConfiguration: number;
  /** Core samples per block. */
  samplesPerBlock: number;
  /** Signalled SBR and PS. Where they are not signalled, only the payload tells. */
  sbr?: boolean;
  ps?: boolean;
  outputSampleRate?: number;
  program?: ProgramConfig;
  /**
   * For an object type that is not walked, its AudioSpecificConfig as it came. If it `isComplete`, its syntax is known
   * to the end; if it `isCut`, its framing does not say where it ends either.
   */
  stored?: { bytes: number[]; bits: number; isComplete: boolean; isCut: boolean };
}

export const AAC_MAIN = 1;
export const AAC_LC = 2;
export const AAC_SSR = 3;
export const AAC_LTP = 4;

/** The profiles that an ADTS header can name, as people type them, with their object types. */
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

/** The lowest rate that takes the tables of each sampling frequency index. */
const RATE_BOUNDS = [92017, 75132, 55426, 46009, 37566, 27713, 23004, 18783, 13856, 11502, 9391, 0];

/** A rate that has no index of its own takes the tables of the nearest. */
export function tableIndexFor(sampleRate: number): number {
  const index = SAMPLE_RATES.indexOf(sampleRate);
  return index < 0 ? RATE_BOUNDS.findIndex((bound) => sampleRate >= bound) : index;
}

/** Other object types have another syntax. They are framed and counted, but not walked. */
export function isWalkable({ objectType }: AudioConfig): boolean {
  return objectType >= AAC_MAIN && objectType <= AAC_LTP;
}
