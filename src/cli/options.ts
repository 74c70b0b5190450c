// Several commands share these options. Values are taken as text, since yargs would turn a name like 1e10 into a
// number.

import type { Options } from 'yargs';
import { descriptorNamed } from '../io/files/identity.js';
import { STANDARD_STREAM } from '../io/input/open.js';
import { AacscopeError } from '../text/error.js';
import { nearest } from '../text/nearest.js';
import { parseCount, parseFrameList, parseRange, parseRate, parseTime } from '../text/ranges.js';
import { list } from '../text/words.js';

const STDOUT_DESCRIPTOR = 1;

export function flag(describe: string) {
  return { type: 'boolean', describe } as const satisfies Options;
}

export const JSON_OPTION = flag('Print JSON, also for a failure');
export const ALL_OPTION = flag('List every place, not only the first few');
export const FORCE_OPTION = flag('Replace the output if it exists');
export const OUTPUT_OPTION = { ...valueOption('The file to write, or - for standard output', outputPath), alias: 'o' };

function outputPath(text: string): string {
  if (text === '') throw new AacscopeError('usage', '-o needs the name of a file.');
  return descriptorNamed(text) === STDOUT_DESCRIPTOR ? STANDARD_STREAM : text;
}

export const SAMPLE_RATE_OPTION = valueOption("The header's (core) sample rate: 44100 or 44.1k", (text) => {
  const rate = parseRate(text);
  if (rate === undefined)
    throw new AacscopeError('usage', `--sample-rate takes a rate such as 44100 or 44.1k, not "${text}".`);
  return rate;
});

/** Defines an option with one value, which `parse` reads. If it is given twice, the last one holds. */
export function valueOption<Value>(describe: string, parse: (text: string) => Value) {
  const coerce = (given: string | string[]): Value => parse([given].flat().at(-1) ?? '');
  return { type: 'string', requiresArg: true, describe, coerce } as const satisfies Options;
}

/** Defines an option that takes a whole decimal number. */
export function countOption(option: string, describe: string) {
  return valueOption(describe, (text) => {
    const value = parseCount(text);
    if (value === undefined) throw new AacscopeError('usage', `${option} takes a whole number, not "${text}".`);
    return value;
  });
}

/** Defines an option that takes one of a few words, in any letter case. */
export function choice<const Word extends string>(describe: string, choices: readonly Word[]) {
  const words = list(choices, 'or');
  const parse = (text: string): Word => {
    const word = choices.find((known) => known === text.trim().toLowerCase());
    if (word) return word;
    const meant = nearest(text, choices);
    throw new AacscopeError('usage', `"${text}" is not one of ${words}.${meant ? ` Did you mean ${meant}?` : ''}`);
  };
  return { ...valueOption(`${describe}: ${words}`, parse), choices };
}

/** A comma groups thousands where it can, so a list that could be one number gets a word on how it was read. */
export function frameListHint(text: string): string | undefined {
  if (!/^\d{1,3}(,[1-9]\d\d)+$/.test(text)) return undefined;
  return `--frames ${text} is read as frame ${parseCount(text)}. For a list, end it with a comma.`;
}

export const SELECTION_OPTIONS = {
  frames: {
    ...valueOption('Only these frames, from 0: 10-20, 10-, -20 or 3,5,9-12', (text) =>
      parseFrameList(text, '--frames'),
    ),
    alias: 'frame',
  },
  time: valueOption('Only the frames that play in this span: 1:00-1:05', (text) =>
    parseRange(text, parseTime, '--time', '1:00-1:05'),
  ),
};

export const KEEP_TAGS_OPTION = flag("Write a container's tags, cover and chapters into ADTS");
