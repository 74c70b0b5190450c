import type { ReadOptions } from '../items/read-options.js';
import { shellWord } from '../text/escape.js';
import { hexBytes } from '../text/numbers.js';

/** Reports give this name to bytes that came as the argument. */
export const PASTED_NAME = 'pasted text';
/** Pasted text is too long to repeat in a suggested command, so this stands for it. */
const PASTED_WORD = '<text>';

/** Returns the input as a suggested command names it, with the options that are needed to read it the same way. */
export function inputWords(
  name: string,
  { track, from, config, sdpName, sampleRate, profile }: ReadOptions = {},
): string {
  const given = Object.entries({
    track,
    from,
    config: config && hexBytes(config),
    sdp: sdpName && shellWord(sdpName),
    'sample-rate': sampleRate,
    profile: from && profile,
  });
  const options = given.flatMap(([option, value]) => (value === undefined ? [] : [`--${option} ${value}`]));
  return [nameWord(name), ...options].join(' ');
}

function nameWord(name: string): string {
  if (name === PASTED_NAME) return PASTED_WORD;
  return name === '-' ? '<file>' : shellWord(name);
}

/** Says whether these words name an input that has no file to name a copy after. */
export function needsOutputName(words: string): boolean {
  return words.includes('://') || words.startsWith(PASTED_WORD);
}
