// Carved audio has no tables to give its sample rate. This file weighs what else in the file speaks for one.

import { commonestFirst, configAtRate, rateGuessOf, ratesOf, unfittingRate } from '../../aac/config/rate-choice.js';
import type { AudioConfig } from '../../aac/config.js';
import type { StreamModel } from './learn.js';
import type { Trial } from './trial.js';

const FRAME_RATES = [15, 24, 25, 30, 50, 60];
const FRAME_RATE_TOLERANCE = 0.015;
const KILOBIT_RATES = [16, 24, 32, 48, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
const BITRATE_TOLERANCE = 0.005;
/** A mean over fewer units than this lands on a usual value by chance. */
const MIN_UNITS = 200;

/** Takes the user's word, or else the best hint. `timescales` are those left in the file. */
export function chooseRate(
  { configs, hasSbr }: StreamModel,
  trial: Trial,
  timescales: readonly number[],
  stated: number | undefined,
): AudioConfig {
  if (stated) {
    const config = configAtRate(configs, stated, hasSbr);
    if (config) return config;
    throw unfittingRate(stated, ratesOf(configs));
  }
  const [usual = configs[0], second] = commonestFirst(configs);
  if (!second) return usual;
  // Other rates are so rare that a match with one of them would more often be chance.
  const onlyFit = (amount: number, usualValues: readonly number[], tolerance: number): AudioConfig | undefined => {
    const fits = [usual, second].filter(({ sampleRate, samplesPerBlock }) => {
      const perSecond = (amount * sampleRate) / (trial.units * samplesPerBlock);
      return usualValues.some((value) => Math.abs(perSecond / value - 1) <= tolerance);
    });
    return fits.length === 1 && trial.units >= MIN_UNITS ? fits[0] : undefined;
  };
  const hints: [AudioConfig | undefined, string][] = [
    [timescales.flatMap((rate) => configAtRate(configs, rate, hasSbr) ?? [])[0], 'is the timescale left in the file'],
    [onlyFit(trial.pictures, FRAME_RATES, FRAME_RATE_TOLERANCE), 'gives the video a usual frame rate'],
    [onlyFit((8 * trial.unitBytes) / 1000, KILOBIT_RATES, BITRATE_TOLERANCE), 'gives a usual bitrate'],
  ];
  const [config = usual, reason = 'is the commonest that fits'] = hints.find(([hinted]) => hinted) ?? [];
  return { ...config, rateGuess: rateGuessOf(config, configs, reason) };
}
