// These words tell the user that a sample rate is a guess, and how to hear whether it is right.

import type { RateGuess } from '../containers/tracks.js';
import { list } from '../text/words.js';

export function rateGuessWords({ sampleRate, others, reason, hasSbr }: RateGuess): string {
  const [other = sampleRate] = others;
  const error = Math.round(100 * Math.abs(sampleRate / other - 1));
  const sound = sampleRate < other ? 'slow, and sounds low' : 'fast, and sounds high';
  const rate = hasSbr
    ? `core sample rate, ${sampleRate} Hz (played at ${2 * sampleRate} Hz),`
    : `sample rate, ${sampleRate} Hz,`;
  return `The ${rate} is a guess: it ${reason}, but the audio also decodes at ${list(others, 'or')} Hz. If ${other} Hz is right, it plays ${error}% too ${sound}.`;
}

/** Returns the same words for a command that has just written the audio. */
export function rateGuessWarning(guess: RateGuess): string {
  return `${rateGuessWords(guess)} In that case, run this again with --sample-rate ${guess.others[0]} --force.`;
}
