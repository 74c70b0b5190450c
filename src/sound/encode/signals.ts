import { usualSpeakers } from '../../aac/encode/layout.js';
import { checkChannelCount, type Pcm, SAMPLES_PER_CHUNK } from './pcm.js';

// This file makes test signals. The same options always give the same samples.

export const SIGNALS = ['tone', 'sweep', 'noise', 'clicks', 'silence', 'channels'] as const;

export interface SignalOptions {
  duration?: number | undefined;
  sampleRate?: number | undefined;
  channels?: number | undefined;
}

interface Setting {
  duration: number;
  sampleRate: number;
  speakers: readonly string[];
}

/** A voice gives one channel's sample at a time in seconds, between -1 and 1. It is asked for each in order. */
type Voice = (time: number) => number;

export const SIGNAL_DEFAULTS = { duration: 5, sampleRate: 48000, channels: 2 };
/** The peaks lie at -12 dBFS. */
const LEVEL = 0.25;
const TONE_HERTZ = 1000;
const SWEEP_HERTZ = { from: 20, to: 20000 };
const CLICK_SECONDS = { period: 0.5, decay: 0.002 };
/** Each speaker has a turn of one second, or less if not all would then be heard. The beep takes a share of that. */
const BEEP = { turnSeconds: 1, share: 0.6 };

const VOICES: Readonly<Record<(typeof SIGNALS)[number], (setting: Setting, channel: number) => Voice>> = {
  tone: toneVoice,
  sweep({ duration, sampleRate }) {
    const growth = Math.log(Math.min(SWEEP_HERTZ.to, 0.45 * sampleRate) / SWEEP_HERTZ.from) / duration;
    return (time) => Math.sin((2 * Math.PI * SWEEP_HERTZ.from * Math.expm1(growth * time)) / growth);
  },
  noise: noiseVoice,
  clicks(setting, channel) {
    const [noise, { period, decay }] = [noiseVoice(setting, channel), CLICK_SECONDS];
    return (time) => noise(time) * Math.exp(-(time % period) / decay);
  },
  silence: () => () => 0,
  channels(setting, channel) {
    const { duration, speakers } = setting;
    const [tone, turn] = [toneVoice(setting, channel), Math.min(BEEP.turnSeconds, duration / speakers.length)];
    return (time) => {
      const progress = (((time / turn) % speakers.length) - channel) / BEEP.share;
      // The beep swells and fades quickly, so that it does not click.
      return progress > 0 && progress < 1 ? tone(time) * Math.min(1, 10 * Math.sin(Math.PI * progress)) : 0;
    };
  },
};

/** An LFE reaches up to 1/170 of the rate, so its tone is a low one. */
function toneVoice({ sampleRate, speakers }: Setting, channel: number): Voice {
  const hertz = speakers[channel] === 'LFE' ? Math.min(60, sampleRate / 300) : TONE_HERTZ;
  return (time) => Math.sin(2 * Math.PI * hertz * time);
}

/** This is Marsaglia's xorshift, with another seed for each channel. */
function noiseVoice(_: Setting, channel: number): Voice {
  let state = Math.imul(channel + 1, 0x9e3779b9);
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
}

export function signalPcm(signal: (typeof SIGNALS)[number], options: SignalOptions): Pcm {
  const { sampleRate = SIGNAL_DEFAULTS.sampleRate, channels = SIGNAL_DEFAULTS.channels } = options;
  checkChannelCount(channels);
  const duration = options.duration ?? Math.max(SIGNAL_DEFAULTS.duration, signal === 'channels' ? channels : 0);
  const setting = { duration, sampleRate, speakers: usualSpeakers(channels) };
  const voices = setting.speakers.map((_, channel) => VOICES[signal](setting, channel));
  return { sampleRate, speakers: setting.speakers, chunks: chunksOfVoices(voices, setting) };
}

function* chunksOfVoices(voices: readonly Voice[], { duration, sampleRate }: Setting): Generator<Float32Array[]> {
  const total = Math.max(1, Math.round(duration * sampleRate));
  const channels = voices.map(() => new Float32Array(SAMPLES_PER_CHUNK));
  for (let start = 0; start < total; start += SAMPLES_PER_CHUNK) {
    yield voices.map((voice, channel) => {
      const samples = channels[channel]!.subarray(0, total - start);
      for (let n = 0; n < samples.length; n++) samples[n] = LEVEL * voice((start + n) / sampleRate);
      return samples;
    });
  }
}
