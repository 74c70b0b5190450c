// What plays, as opposed to what a header says: SBR doubles the rate, and parametric stereo doubles the channels.
import { configurationFor, programSpeakers, speakersOf } from './channels.js';
import { type AudioConfig, isWalkable } from './config.js';
import { objectTypeName } from './names.js';
import type { ProgramConfig } from './program.js';

/** A configuration, with what the payload adds to it. Undefined stands for not known yet. */
export interface AudioProperties {
  config: AudioConfig;
  coreChannels: number | undefined;
  sbr: boolean | undefined;
  ps: boolean | undefined;
  crossover?: number | undefined;
  program: ProgramConfig | undefined;
}

/** A configuration, described as it plays. */
export interface AudioDescription {
  codec: string;
  /** Null where the stream names no valid rate. */
  sampleRate: number | null;
  channels: number;
  coreSampleRate: number | null;
  coreChannels: number;
  layout: string;
  /** For HE-AAC: where SBR takes over from the core, in Hz. Null until an SBR header has come. */
  sbrCrossover?: number | null;
}

export function describeAudio(audio: AudioProperties): AudioDescription {
  const { config, sbr, ps, coreChannels = 0 } = audio;
  const sampleRate = config.outputSampleRate ?? (sbr ? 2 * config.sampleRate : config.sampleRate);
  return {
    codec: sbr && isWalkable(config) ? (ps ? 'HE-AAC v2' : 'HE-AAC') : objectTypeName(config.objectType),
    sampleRate: sampleRate || null,
    channels: ps ? 2 : coreChannels,
    coreSampleRate: config.sampleRate || null,
    coreChannels,
    layout: speakers(audio).join(', ') || 'unknown',
    ...(sbr && { sbrCrossover: audio.crossover ?? null }),
  };
}

function speakers({ config, program, ps, coreChannels = 0 }: AudioProperties): string[] {
  if (ps) return speakersOf(2);
  if (config.channelConfiguration === 0) return program ? programSpeakers(program) : [];
  const declared = speakersOf(config.channelConfiguration);
  return declared.length === coreChannels ? declared : speakersOf(configurationFor(coreChannels));
}

/** "HE-AAC, 44100 Hz, stereo", in parts. */
export function audioWords({ codec, sampleRate, channels }: AudioDescription): string[] {
  const channelWords = ['unknown channels', 'mono', 'stereo'][channels] ?? `${channels} channels`;
  return [codec, sampleRate ? `${sampleRate} Hz` : 'no valid rate', channelWords];
}

/** The same, and for HE-AAC also its core and where SBR takes over. */
export function fullAudioWords(description: AudioDescription): string[] {
  const { coreSampleRate, coreChannels, sbrCrossover } = description;
  if (sbrCrossover === undefined) return audioWords(description);
  const [, rate, channels] = audioWords({ ...description, sampleRate: coreSampleRate, channels: coreChannels });
  return [
    ...audioWords(description),
    `core ${rate} ${channels}`,
    ...(sbrCrossover ? [`SBR from ${sbrCrossover} Hz`] : []),
  ];
}
