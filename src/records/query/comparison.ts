// A comparison holds one field against one value that a user typed.

import type { Frame } from '../../items/item.js';
import { AacscopeError } from '../../text/error.js';
import { parseTime } from '../../text/ranges.js';
import type { Field, FieldValue } from './fields.js';

const ORDERS = {
  '<': (a: number, b: number): boolean => a < b,
  '<=': (a: number, b: number): boolean => a <= b,
  '>': (a: number, b: number): boolean => a > b,
  '>=': (a: number, b: number): boolean => a >= b,
};

export const OPERATORS = ['=', '==', '!=', '<', '<=', '>', '>=', '~'] as const;
export type Operator = (typeof OPERATORS)[number];

export interface Comparison {
  field: Field;
  holdsFor(value: FieldValue): boolean;
  /** Only the meaning of a value can settle it. */
  needsMeaning: boolean;
}

/** A lone field asks whether it is there and not 0. */
export function presence(field: Field): Comparison {
  return { field, holdsFor: ({ value }) => Boolean(value), needsMeaning: false };
}

export function comparison(field: Field, operator: Operator, typed: string): Comparison {
  const text = typed.toLowerCase();
  const number = field.name === 'time' ? parseTime(text) : parseNumber(text);
  if (operator === '~')
    return { field, holdsFor: (value) => textsOf(value).some((own) => own.includes(text)), needsMeaning: true };
  if (operator === '=' || operator === '==' || operator === '!=') {
    const equals = (value: FieldValue): boolean =>
      (number !== undefined && numberOf(field, value) === number) ||
      (number === undefined ? textsOf(value).some((own) => hasWords(own, text)) : value.value === typed);
    return { field, holdsFor: (value) => equals(value) === (operator !== '!='), needsMeaning: number === undefined };
  }
  if (number === undefined) throw new AacscopeError('usage', `${operator} compares numbers, and "${typed}" is none.`);
  return { field, holdsFor: (value) => ORDERS[operator](numberOf(field, value), number), needsMeaning: false };
}

/** A field that occurs several times matches if any of them does. */
export function holds({ field, holdsFor, needsMeaning }: Comparison, frame: Frame): boolean {
  return (needsMeaning ? field.explainedValuesOf(frame) : field.valuesOf(frame)).some(holdsFor);
}

function parseNumber(text: string): number | undefined {
  return /^(0x[\da-f]+|0b[01]+|-?\d+(\.\d+)?)$/.test(text) ? Number(text) : undefined;
}

/** A record writes its CRCs in hex, and its rate and channels as words that begin with the number. */
function numberOf({ name }: Field, { value }: FieldValue): number {
  if (typeof value !== 'string') return value === null ? Number.NaN : Number(value);
  return name === 'crc.stored' || name === 'crc.computed' ? Number.parseInt(value, 16) : Number.parseFloat(value);
}

function textsOf({ value, meaning = '' }: FieldValue): string[] {
  return [String(value).toLowerCase(), meaning.toLowerCase()];
}

/** Says whether `words` stand in `text` as whole words, whatever punctuation lies between them. */
function hasWords(text: string, words: string): boolean {
  const spaced = (phrase: string): string => ` ${phrase.replace(/[^\p{L}\d]+/gu, ' ').trim()} `;
  return text !== '' && spaced(text).includes(spaced(words));
}
