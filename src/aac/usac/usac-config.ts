// This file reads the UsacConfig of xHE-AAC (ISO/IEC 23003-3). Decoders go by it, whatever the AudioSpecificConfig
// around it says of rate and channels.
import type { BitReader } from '../../bits/bit-reader.js';
import { type AudioConfig, SAMPLE_RATES, tableIndexFor } from '../config.js';
import { usacDecoderConfig } from './decoder-config.js';
import { escapedValue } from './escaped-value.js';
import { type Loudness, loudnessInfoSet } from './loudness-info.js';
import { outputSpeakers } from './speakers.js';

type UsacAudio = Pick<
  AudioConfig,
  'samplingFrequencyIndex' | 'sampleRate' | 'outputSampleRate' | 'samplesPerBlock' | 'usac'
>;

/** The rates are indexed by `usacSamplingFrequencyIndex`, and 0 marks a reserved one. */
const RATES = [
  ...SAMPLE_RATES,
  0,
  0,
  57600,
  51200,
  40000,
  38400,
  34150,
  28800,
  25600,
  20000,
  19200,
  17075,
  14400,
  12800,
  9600,
];
const RATE_ESCAPE = 31;

/** These are the samples of a frame before and after SBR, indexed by `coreSbrFrameLengthIndex`. */
const FRAME_LENGTHS = [
  { core: 768, output: 768 },
  { core: 1024, output: 1024 },
  { core: 768, output: 2048 },
  { core: 1024, output: 2048 },
  { core: 1024, output: 4096 },
] as const;
const FRAME_LENGTH_NAMES = FRAME_LENGTHS.map(
  ({ core, output }) => `${core} samples${core < output ? `, which SBR makes ${output}` : ''}`,
);

const ID_CONFIG_EXT_LOUDNESS_INFO = 2;
const ID_CONFIG_EXT_STREAM_ID = 7;
const EXTENSION_NAMES: Readonly<Record<number, string>> = {
  0: 'fill',
  [ID_CONFIG_EXT_LOUDNESS_INFO]: 'loudness',
  [ID_CONFIG_EXT_STREAM_ID]: 'stream id',
};

const rateName = (index: number): string =>
  RATES[index] ? `${RATES[index]} Hz` : index === RATE_ESCAPE ? 'escape' : 'reserved';

/** With SBR at 8:3, the core's rate need not be a whole number. */
export function usacConfig(bits: BitReader): UsacAudio {
  bits.open('UsacConfig');
  const outputSampleRate = usacSamplingFrequency(bits);
  const lengths = FRAME_LENGTHS[bits.field('coreSbrFrameLengthIndex', 3, FRAME_LENGTH_NAMES)];
  if (!lengths) bits.fail('coreSbrFrameLengthIndex is a reserved value');
  const { core, output } = lengths ?? FRAME_LENGTHS[0];
  const speakers = outputSpeakers(bits);
  const elements = usacDecoderConfig(bits, core < output);
  const loudness = bits.flag('usacConfigExtensionPresent') ? usacConfigExtension(bits) : undefined;
  bits.close();
  const sampleRate = (outputSampleRate * core) / output;
  return {
    samplingFrequencyIndex: tableIndexFor(sampleRate),
    sampleRate,
    outputSampleRate,
    samplesPerBlock: core,
    usac: { ...elements, channels: speakers.length || elements.channels, speakers, loudness },
  };
}

function usacSamplingFrequency(bits: BitReader): number {
  const index = bits.field('usacSamplingFrequencyIndex', 5, rateName);
  const rate = index === RATE_ESCAPE ? bits.field('usacSamplingFrequency', 24) : (RATES[index] ?? 0);
  if (rate === 0) bits.fail(`usacSamplingFrequencyIndex ${index} stands for no rate`);
  return rate;
}

/** Each extension states its length, so a fault inside one leaves the config whole. */
function usacConfigExtension(bits: BitReader): Loudness | undefined {
  let loudness: Loudness | undefined;
  bits.open('UsacConfigExtension');
  for (let left = escapedValue(bits, 'numConfigExtensions', [2, 4, 8]) + 1; left > 0; left--) {
    const type = escapedValue(bits, 'usacConfigExtType', [4, 8, 16], (value) => EXTENSION_NAMES[value]);
    const area = bits.fork(8 * escapedValue(bits, 'usacConfigExtLength', [4, 8, 16]));
    if (type === ID_CONFIG_EXT_LOUDNESS_INFO) loudness = loudnessInfoSet(area);
    else if (type === ID_CONFIG_EXT_STREAM_ID) area.field('streamIdentifier', 16);
    area.skip('fillBits', area.remaining);
  }
  bits.close();
  return loudness;
}
