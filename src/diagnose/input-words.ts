import type { ReadOptions } from '../items/read-options.js';
import { shellWord } from '../text/escape.js';

/** Returns the input as a suggested command names it, with the options that are needed to read it the same way. */
export function inputWords(name: string, { track, from, sampleRate, profile }: ReadOptions = {}): string {
  const given = Object.entries({ track, from, 'sample-rate': from && sampleRate, profile: from && profile });
  const options = given.flatMap(([option, value]) => (value === undefined ? [] : [`--${option} ${value}`]));
  return [name === '-' ? '<file>' : shellWord(name), ...options].join(' ');
}
