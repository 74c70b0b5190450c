import { type AudioProperties, speakersOfAudio } from '../audio-properties.js';
import type { Block } from '../block.js';
import { pair, speakersOf } from '../channels.js';
import { AAC_SSR, type AudioConfig, isWalkable } from '../config.js';
import { objectTypeName } from '../names.js';
import type { ProgramConfig } from '../program.js';

// This file says what a decoder makes of a stream: at which rate, for which speakers, and in which order.

export interface DecoderFormat {
  config: AudioConfig;
  coreChannels: number;
  hasSbr: boolean;
  hasPs: boolean;
  program: ProgramConfig | undefined;
  sampleRate: number;
  samplesPerBlock: number;
  /** These are in the order of the output, which is WAV's. */
  speakers: string[];
  /** Each channel of the output is the one of this number in the layout. */
  order: number[];
  /** This is WAV's channel mask. It is 0 if WAV has no place for some speaker, and the order is then the layout's. */
  mask: number;
}

const MAX_SAMPLE_RATE = 96000;
/** The speakers are indexed by their bits in WAV's channel mask. */
export const WAV_SPEAKERS = [
  ...pair('front'),
  'front-center',
  'LFE',
  ...pair('back'),
  ...pair('front-inner'),
  'back-center',
  ...pair('side'),
  'top-center',
  'top-front-left',
  'top-front-center',
  'top-front-right',
];
/** Encoders write the usual 7.1 under this configuration, although the standard gives it two front pairs. */
const USUAL_7_1 = 7;
const SIDE_7_1 = 12;

export function decoderFormat(audio: AudioProperties): DecoderFormat {
  const { config, coreChannels = 0, program } = audio;
  const hasSbr = audio.sbr === true;
  const hasPs = hasSbr && audio.ps === true && coreChannels === 1;
  const isDoubled = hasSbr && config.outputSampleRate !== config.sampleRate && 2 * config.sampleRate <= MAX_SAMPLE_RATE;
  const factor = isDoubled ? 2 : 1;
  const listed = speakersIn({ ...audio, ps: hasPs }, hasPs ? 2 : coreChannels);
  const bits = listed.map((speaker) => WAV_SPEAKERS.indexOf(speaker));
  const fitsWav = bits.every((bit, at) => bit >= 0 && bits.indexOf(bit) === at);
  const order = [...listed.keys()].sort((a, b) => (fitsWav ? bits[a]! - bits[b]! : 0));
  return {
    config,
    coreChannels,
    hasSbr,
    hasPs,
    program: config.channelConfiguration === 0 ? program : undefined,
    sampleRate: factor * config.sampleRate,
    samplesPerBlock: factor * config.samplesPerBlock,
    speakers: order.map((at) => listed[at]!),
    order,
    mask: fitsWav ? bits.reduce((mask, bit) => mask | (1 << bit), 0) : 0,
  };
}

function speakersIn(audio: AudioProperties, count: number): string[] {
  const isUsual71 = audio.config.channelConfiguration === USUAL_7_1;
  const named = isUsual71 ? speakersOf(SIDE_7_1) : speakersOfAudio(audio);
  if (count <= 2) return speakersOf(count);
  if (named.length !== count) return Array.from({ length: count }, (_, at) => `channel-${at + 1}`);
  // A PCE lists its pairs from the centre outwards, and has one name for all in front, and one for all behind.
  return named.map((speaker, at) =>
    named.includes(speaker, at + 1)
      ? speaker.replace(/^front(?=-[lr])/, 'front-inner').replace(/^back(?=-[lr])/, 'side')
      : speaker,
  );
}

/** Names what keeps a block from being decoded, if anything does. */
export function decodingObstacle(config: AudioConfig, block: Block | undefined): string | undefined {
  const name = objectTypeName(config.objectType);
  if (!isWalkable(config)) return config.unreadTool ? `${name} with ${config.unreadTool}` : name;
  return config.objectType === AAC_SSR && block?.usesProfileTools ? `${name} with gain control` : undefined;
}
