import { AacscopeError } from '../../text/error.js';
import { list } from '../../text/words.js';
import type { AudioConfig, RateGuess } from '../config.js';

// Blocks show their sample rate only to a class, such as 48, 44.1 or 32 kHz. These functions choose within the class.

/** Recordings have these core rates, the commonest first. */
const USUAL_RATES = [44100, 48000, 22050, 24000, 16000, 8000, 32000, 96000, 11025, 12000, 88200, 64000, 7350];

export function commonestFirst(configs: readonly AudioConfig[]): AudioConfig[] {
  return configs.toSorted((a, b) => USUAL_RATES.indexOf(a.sampleRate) - USUAL_RATES.indexOf(b.sampleRate));
}

/** Returns the config with this rate. With SBR, that may also be the rate at which it plays. */
export function configAtRate(
  configs: readonly AudioConfig[],
  rate: number | undefined,
  hasSbr: boolean,
): AudioConfig | undefined {
  const at = (factor: number): AudioConfig | undefined =>
    configs.find(({ sampleRate }) => factor * sampleRate === rate);
  return at(1) ?? (hasSbr ? at(2) : undefined);
}

/** Says what is open where only a `reason` speaks for the chosen config. Nothing is, if no other rate fits. */
export function rateGuessOf(
  chosen: AudioConfig,
  fitting: readonly AudioConfig[],
  reason: string,
): RateGuess | undefined {
  const others = ratesOf(commonestFirst(fitting)).filter((rate) => rate !== chosen.sampleRate);
  return others.length ? { others, reason } : undefined;
}

export function ratesOf(configs: readonly AudioConfig[]): number[] {
  return [...new Set(configs.map(({ sampleRate }) => sampleRate))];
}

export function unfittingRate(stated: number, fittingRates: readonly number[]): AacscopeError {
  return new AacscopeError(
    'usage',
    `The audio does not decode at ${stated} Hz. Give --sample-rate as ${list(fittingRates, 'or')}, or leave it out.`,
  );
}
