// This file describes the decoded audio, which can differ from the header: SBR doubles the rate, and parametric stereo
// doubles the channels.
import { channelCount, configurationFor, programSpeakers, speakersOf } from './channels.js';
import { type AudioConfig, hasElementIds } from './config.js';
import { objectTypeName } from './names.js';
import type { ProgramConfig } from './program.js';
import type { Loudness } from './usac/loudness-info.js';

/** These properties join a configuration with what the payload adds to it. A value is undefined until it is known. */
export interface AudioProperties {
  config: AudioConfig;
  coreChannels: number | undefined;
  sbr: boolean | undefined;
  ps: boolean | undefined;
  crossover?: number | undefined;
  program: ProgramConfig | undefined;
}

/** A description gives the codec, rate and channels that a decoder would output, beside those of the core. */
export interface AudioDescription {
  codec: string;
  /** The output rate is null where the stream names no valid rate. */
  sampleRate: number | null;
  channels: number;
  coreSampleRate: number | null;
  coreChannels: number;
  layout: string;
  /** In HE-AAC, SBR takes over from the core at this frequency, in Hz. It is null until an SBR header has come. */
  sbrCrossover?: number | null;
  /** This is there if nothing but a hint gave the rate. */
  sampleRateGuessed?: true;
  /** This is there if the config of xHE-AAC states it. */
  loudness?: Loudness;
}

export function describeAudio(audio: AudioProperties): AudioDescription {
  const { config, sbr, ps } = audio;
  const { usac } = config;
  const isUpmixed = ps || config.ldSurround?.makesStereo;
  const coreChannels = usac?.coreChannels ?? audio.coreChannels ?? 0;
  const sampleRate = config.outputSampleRate ?? (sbr ? 2 * config.sampleRate : config.sampleRate);
  return {
    codec: sbr && hasElementIds(config) ? (ps ? 'HE-AAC v2' : 'HE-AAC') : objectTypeName(config.objectType),
    sampleRate: sampleRate || null,
    channels: usac?.channels ?? (isUpmixed ? 2 : coreChannels),
    coreSampleRate: Math.round(config.sampleRate) || null,
    coreChannels,
    layout: speakersOfAudio({ ...audio, ps: isUpmixed }).join(', ') || 'unknown',
    ...(sbr && { sbrCrossover: audio.crossover ?? null }),
    ...(config.rateGuess && { sampleRateGuessed: true }),
    ...(usac?.loudness && { loudness: usac.loudness }),
  };
}

/** Describes the audio that a config declares, where there is no block to ask. */
export function describeDeclaredAudio(config: AudioConfig): AudioDescription {
  const { sbr, ps, program, channelConfiguration } = config;
  const coreChannels = program ? programSpeakers(program).length : channelCount(channelConfiguration);
  return describeAudio({ config, coreChannels, sbr, ps, program });
}

export function speakersOfAudio({ config, program, ps, coreChannels = 0 }: AudioProperties): string[] {
  if (config.usac) return config.usac.speakers;
  if (ps) return speakersOf(2);
  if (config.channelConfiguration === 0) return program ? programSpeakers(program) : [];
  const declared = speakersOf(config.channelConfiguration);
  return declared.length === coreChannels ? declared : speakersOf(configurationFor(coreChannels));
}

/** Returns the parts of a phrase such as "HE-AAC, 44100 Hz, stereo". */
export function audioWords({ codec, sampleRate, sampleRateGuessed, channels }: AudioDescription): string[] {
  const rate = sampleRate ? `${sampleRate} Hz${sampleRateGuessed ? ' (a guess)' : ''}` : 'no valid rate';
  return [codec, rate, channelWords(channels)];
}

export function channelWords(channels: number): string {
  return ['unknown channels', 'mono', 'stereo'][channels] ?? `${channels} channels`;
}

/** Returns the parts of `audioWords`, and for audio with SBR also its core and the SBR crossover frequency. */
export function fullAudioWords(description: AudioDescription): string[] {
  const { coreSampleRate, coreChannels, sbrCrossover, sampleRateGuessed: _, ...rest } = description;
  if (sbrCrossover === undefined && coreSampleRate === rest.sampleRate) return audioWords(description);
  const [, rate, channels] = audioWords({
    ...rest,
    coreSampleRate,
    coreChannels,
    sampleRate: coreSampleRate,
    channels: coreChannels,
  });
  return [
    ...audioWords(description),
    `core ${rate} ${channels}`,
    ...(sbrCrossover ? [`SBR from ${sbrCrossover} Hz`] : []),
  ];
}
