import type { ReadOptions } from '../items/read-options.js';
import { shellWord } from '../text/escape.js';

/** The input in a command that we suggest, with the options that it takes to read it the same way. */
export function inputWords(name: string, { track, from, sampleRate, profile }: ReadOptions = {}): string {
  const given = Object.entries({ track, from, 'sample-rate': from && sampleRate, profile: from && profile });
  const options = given.flatMap(([option, value]) => (value === undefined ? [] : [`--${option} ${value}`]));
  return [name === '-' ? '<file>' : shellWord(name), ...options].join(' ');
}
