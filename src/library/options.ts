// This file says what each option of the library takes, and checks the options that a caller gives.

import { distance } from 'fastest-levenshtein';
import { PROFILES } from '../aac/config.js';
import type { ReadOptions } from '../items/read-options.js';
import { AacscopeError } from '../text/error.js';
import { list } from '../text/words.js';
import { hasMethod, isNodeWritable, isWebWritable, viewOf, wrongArgument } from './arguments.js';

interface Rule {
  takes: string;
  /** Returns the value in the form that the work needs, or undefined if it is wrong. */
  read(value: unknown): unknown;
}

type Rules = Readonly<Record<string, Rule>>;

/** Once it is checked, a config is a `Uint8Array`, whatever kind of bytes it was given as. */
type Checked<Options> = Options & Pick<ReadOptions, 'config'>;

/** A name counts as a slip for an option with one edit for this many of the option's letters. */
const LETTERS_PER_EDIT = 3;

function rule(takes: string, isValid: (value: unknown) => boolean): Rule {
  return { takes, read: (value) => (isValid(value) ? value : undefined) };
}

export function choice(choices: readonly string[]): Rule {
  return rule(list(choices, 'or'), (value) => choices.includes(value as string));
}

export const FLAG = rule('true or false', (value) => typeof value === 'boolean');
export const TEXT = rule('a string', (value) => typeof value === 'string');
export const TEXTS = rule(
  'an array of strings',
  (value) => Array.isArray(value) && value.every((entry) => typeof entry === 'string'),
);
export const COUNT = rule('a whole number from 0', (value) => Number.isInteger(value) && (value as number) >= 0);

export const RANGE = rule('a rising range such as { from: 10, to: 20 }', (value) => {
  const { from = 0, to = from, ...others } = Object(value);
  const hasNumbers = typeof value === 'object' && typeof from === 'number' && typeof to === 'number';
  return hasNumbers && from >= 0 && from <= to && Object.keys(others).length === 0;
});

export const TASK_RULES: Rules = {
  signal: rule('an AbortSignal', (value) => hasMethod(value, 'addEventListener') && 'aborted' in Object(value)),
  onProgress: rule('a function', (value) => typeof value === 'function'),
};

/** These options say which audio is meant, and what it truly is. */
export const TRACK_RULES: Rules = {
  track: COUNT,
  config: { takes: 'the bytes of an AudioSpecificConfig', read: viewOf },
  sdp: TEXT,
  sampleRate: rule('a whole number of Hz', (value) => Number.isInteger(value) && (value as number) > 0),
  profile: choice(Object.keys(PROFILES)),
};

export const READ_RULES: Rules = {
  ...TASK_RULES,
  ...TRACK_RULES,
  from: choice(['raw']),
  duration: rule('a number of seconds', (value) => typeof value === 'number' && value >= 0),
};

export const REPORT_RULES: Rules = { name: TEXT, all: FLAG };

export const OUTPUT_RULES: Rules = {
  output: rule('a WritableStream or a Node Writable', (value) => isWebWritable(value) || isNodeWritable(value)),
};

/**
 * Returns the options that the rules name, and throws if one is wrong or misspelt. Other keys are passed over, so that one
 * object can serve several calls. As on the web platform, null stands for an absent option.
 */
export function checkedOptions<Options extends object>(given: Options, rules: Rules): Checked<Options> {
  if (typeof given !== 'object' || given === null || Array.isArray(given) || ArrayBuffer.isView(given))
    throw wrongArgument('options', 'an object', given);
  const others = Object.keys(given).filter((key) => !Object.hasOwn(rules, key));
  const options: Record<string, unknown> = {};
  for (const [name, { takes, read }] of Object.entries(rules)) {
    const value: unknown = Reflect.get(given, name);
    if (value === undefined || value === null) {
      refuseSlips(name, others);
      continue;
    }
    options[name] = read(value);
    if (options[name] === undefined) throw wrongArgument(name, takes, value);
  }
  return options as Checked<Options>;
}

function refuseSlips(name: string, keys: readonly string[]): void {
  const mostEdits = Math.min(2, Math.floor((name.length - 1) / LETTERS_PER_EDIT));
  const slip = keys.find((key) => distance(key.toLowerCase(), name.toLowerCase()) <= mostEdits);
  if (slip) throw new AacscopeError('usage', `There is no option ${JSON.stringify(slip)}. Did you mean ${name}?`);
}
