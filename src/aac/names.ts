import { SAMPLE_RATES } from './config.js';

const OBJECT_TYPES: Readonly<Record<number, string>> = {
  0: 'unknown',
  1: 'AAC Main',
  2: 'AAC LC',
  3: 'AAC SSR',
  4: 'AAC LTP',
  5: 'SBR',
  6: 'AAC Scalable',
  7: 'TwinVQ',
  8: 'CELP',
  9: 'HVXC',
  12: 'TTSI',
  13: 'Main synthetic',
  14: 'Wavetable synthesis',
  15: 'General MIDI',
  16: 'Algorithmic synthesis and audio FX',
  17: 'ER AAC LC',
  19: 'ER AAC LTP',
  20: 'ER AAC Scalable',
  21: 'ER TwinVQ',
  22: 'ER BSAC',
  23: 'ER AAC LD',
  24: 'ER CELP',
  25: 'ER HVXC',
  26: 'ER HILN',
  27: 'ER Parametric',
  28: 'SSC',
  29: 'PS',
  30: 'MPEG Surround',
  32: 'Layer 1',
  33: 'Layer 2',
  34: 'Layer 3',
  35: 'DST',
  36: 'ALS',
  37: 'SLS',
  38: 'SLS non-core',
  39: 'ER AAC ELD',
  40: 'SMR Simple',
  41: 'SMR Main',
  42: 'USAC (xHE-AAC)',
  43: 'SAOC',
  44: 'LD MPEG Surround',
  45: 'SAOC-DE',
  46: 'Audio Sync',
};

export function objectTypeName(objectType: number): string {
  return OBJECT_TYPES[objectType] ?? `reserved type ${objectType}`;
}

/** The names are indexed by the two-bit profile of ADTS and the PCE, which is the audio object type minus 1. */
export const PROFILE_NAMES: readonly string[] = [
  'AAC Main',
  'AAC LC (Low Complexity)',
  'AAC SSR (Scalable Sample Rate)',
  'AAC LTP (Long Term Prediction)',
];

export function sampleRateName(samplingFrequencyIndex: number): string {
  const rate = SAMPLE_RATES[samplingFrequencyIndex];
  if (rate) return `${rate} Hz`;
  return samplingFrequencyIndex === 15 ? 'not allowed' : 'reserved';
}
