// The payload shows its sample rate only to a class, such as 48, 44.1 or 32 kHz. This file chooses within the class.

import type { AudioConfig } from '../../aac/config.js';
import { AacscopeError } from '../../text/error.js';
import { list } from '../../text/words.js';
import type { RateGuess } from '../tracks.js';
import type { StreamModel } from './learn.js';
import type { Trial } from './trial.js';

/** Recordings have these rates, the commonest first. */
const USUAL_RATES = [44100, 48000, 22050, 24000, 16000, 8000, 32000, 96000, 11025, 12000, 88200, 64000, 7350];
const FRAME_RATES = [15, 24, 25, 30, 50, 60];
const FRAME_RATE_TOLERANCE = 0.015;
const KILOBIT_RATES = [16, 24, 32, 48, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
const BITRATE_TOLERANCE = 0.005;
/** A mean over fewer units than this lands on a usual value by chance. */
const MIN_UNITS = 200;

/** Returns the config with the rate that the user gave. For HE-AAC, that may also be the rate at which it plays. */
export function configAtRate({ configs, hasSbr }: StreamModel, rate: number): AudioConfig {
  const config = configNear(configs, rate, hasSbr);
  if (config) return config;
  const rates = configs.map(({ sampleRate }) => sampleRate);
  throw new AacscopeError(
    'usage',
    `The audio does not decode at ${rate} Hz. Give --sample-rate as ${list(rates, 'or')}, or leave it out.`,
  );
}

function configNear(configs: readonly AudioConfig[], rate: number, hasSbr: boolean): AudioConfig | undefined {
  const at = (wanted: number): AudioConfig | undefined => configs.find(({ sampleRate }) => sampleRate === wanted);
  return at(rate) ?? (hasSbr ? at(rate / 2) : undefined);
}

/** Takes the best hint. `timescales` are those left in the file. There is no guess if only one rate fits. */
export function guessRate(
  { configs, hasSbr }: StreamModel,
  trial: Trial,
  timescales: readonly number[],
): { config: AudioConfig; guess?: RateGuess } {
  const rank = ({ sampleRate }: AudioConfig): number => USUAL_RATES.indexOf(sampleRate);
  const ranked = configs.toSorted((a, b) => rank(a) - rank(b));
  const [usual = configs[0], second] = ranked;
  if (!second) return { config: usual };
  // Other rates are so rare that a match with one of them would more often be chance.
  const onlyFit = (amount: number, usualValues: readonly number[], tolerance: number): AudioConfig | undefined => {
    const fits = [usual, second].filter(({ sampleRate, samplesPerBlock }) => {
      const perSecond = (amount * sampleRate) / (trial.units * samplesPerBlock);
      return usualValues.some((value) => Math.abs(perSecond / value - 1) <= tolerance);
    });
    return fits.length === 1 && trial.units >= MIN_UNITS ? fits[0] : undefined;
  };
  const hints: [AudioConfig | undefined, string][] = [
    [timescales.flatMap((rate) => configNear(configs, rate, hasSbr) ?? [])[0], 'is the timescale left in the file'],
    [onlyFit(trial.pictures, FRAME_RATES, FRAME_RATE_TOLERANCE), 'gives the video a usual frame rate'],
    [onlyFit((8 * trial.unitBytes) / 1000, KILOBIT_RATES, BITRATE_TOLERANCE), 'gives a usual bitrate'],
  ];
  const [config = usual, reason = 'is the commonest that fits'] = hints.find(([hinted]) => hinted) ?? [];
  const others = ranked.filter((other) => other !== config).map(({ sampleRate }) => sampleRate);
  return { config, guess: { sampleRate: config.sampleRate, others, reason, hasSbr } };
}
