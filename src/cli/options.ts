// Options that several commands share. Values are taken as text, since yargs would turn a name like 1e10 into a number.

import type { Options } from 'yargs';
import { AacscopeError } from '../text/error.js';
import { parseCount, parseRange, parseRate, parseTime } from '../text/ranges.js';
import { list } from '../text/words.js';

export function flag(describe: string) {
  return { type: 'boolean', describe } as const satisfies Options;
}

export const JSON_OPTION = flag('Print JSON');
export const ALL_OPTION = flag('List every place, not only the first');
export const FORCE_OPTION = flag('Replace the output if it exists');
export const OUTPUT_OPTION = { ...valued('The file to write, or - for standard output', String), alias: 'o' };

export const SAMPLE_RATE_OPTION = valued("The header's (core) sample rate: 44100 or 44.1k", (text) => {
  const rate = parseRate(text);
  if (rate === undefined)
    throw new AacscopeError('usage', `--sample-rate takes a rate such as 44100 or 44.1k, not "${text}".`);
  return rate;
});

/** An option with one value, read by `parse`. If it is given twice, the last one holds. */
export function valued<Value>(describe: string, parse: (text: string) => Value) {
  const coerce = (given: string | string[]): Value => parse([given].flat().at(-1) ?? '');
  return { type: 'string', requiresArg: true, describe, coerce } as const satisfies Options;
}

/** A decimal count. */
export function counted(option: string, describe: string) {
  return valued(describe, (text) => {
    const value = parseCount(text);
    if (value === undefined) throw new AacscopeError('usage', `${option} takes a whole number, not "${text}".`);
    return value;
  });
}

/** One of a few words, in any letter case. */
export function choice<const Word extends string>(describe: string, choices: readonly Word[]) {
  const words = list(choices, 'or');
  const parse = (text: string): Word => {
    const word = choices.find((known) => known === text.trim().toLowerCase());
    if (!word) throw new AacscopeError('usage', `"${text}" is not one of ${words}.`);
    return word;
  };
  return { ...valued(`${describe}: ${words}`, parse), choices };
}

export const SELECTION_OPTIONS = {
  frames: {
    ...valued('Only these frames, counted from 0: 10-20, 10- or -20', (text) =>
      parseRange(text, parseCount, '--frames', '10-20'),
    ),
    alias: 'frame',
  },
  time: valued('Only the frames that play in this span: 1:00-1:05', (text) =>
    parseRange(text, parseTime, '--time', '1:00-1:05'),
  ),
};
