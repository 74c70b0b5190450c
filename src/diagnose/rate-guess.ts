// These words tell the user that a sample rate is a guess, and how to hear whether it is right.

import type { AudioProperties } from '../aac/audio-properties.js';
import type { Overruled } from '../aac/config.js';
import { audioPropertiesOf } from '../items/frame-audio.js';
import type { FrameContent } from '../items/item.js';
import { list } from '../text/words.js';

/** Returns the first audio whose rate is a guess, given what is `known` of it. A silent frame does not show its SBR. */
export function guessedAudio(known: AudioProperties | undefined, frame: FrameContent): AudioProperties | undefined {
  return frame.config.rateGuess && known?.sbr === undefined ? audioPropertiesOf(frame) : known;
}

export function rateGuessWords({ config: { sampleRate, rateGuess }, sbr: hasSbr }: AudioProperties): string {
  const { others = [], reason } = rateGuess ?? {};
  const [other = sampleRate] = others;
  const error = Math.round(100 * Math.abs(sampleRate / other - 1));
  const sound = sampleRate < other ? 'slow, and sounds low' : 'fast, and sounds high';
  const rate = hasSbr
    ? `core sample rate, ${sampleRate} Hz (played at ${2 * sampleRate} Hz),`
    : `sample rate, ${sampleRate} Hz,`;
  return `The ${rate} is a guess: it ${reason}, but the audio also decodes at ${list(others, 'or')} Hz. If ${other} Hz is right, it plays ${error}% too ${sound}.`;
}

/** Returns the same words for a command that has just written the audio. */
export function rateGuessWarning(guessed: AudioProperties): string {
  return `${rateGuessWords(guessed)} In that case, run this again with --sample-rate ${guessed.config.rateGuess?.others[0]} --force.`;
}

/** Returns the core rates among which only listening can decide, the likeliest first. Most streams have none. */
export function candidateRates({
  guessed,
  wrongRate,
}: {
  guessed?: AudioProperties | undefined;
  wrongRate?: Overruled | undefined;
}): number[] {
  if (wrongRate) return wrongRate.fittingRates;
  return guessed ? [guessed.config.sampleRate, ...(guessed.config.rateGuess?.others ?? [])] : [];
}
