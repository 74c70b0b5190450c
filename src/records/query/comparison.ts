// A comparison holds one field against one value that a user typed.

import { AacscopeError } from '../../text/error.js';
import type { FieldValue } from './fields.js';

const ORDERS = {
  '<': (a: number, b: number): boolean => a < b,
  '<=': (a: number, b: number): boolean => a <= b,
  '>': (a: number, b: number): boolean => a > b,
  '>=': (a: number, b: number): boolean => a >= b,
};

export const OPERATORS = ['=', '==', '!=', '<', '<=', '>', '>=', '~'] as const;
export type Operator = (typeof OPERATORS)[number];

/** A relation is what follows a field's name, as in `> 400`. */
export interface Relation {
  operator: Operator;
  typed: string;
}

/** A scale says which number a text stands for, where a user typed it and where it is the field's own value. */
export interface Scale {
  parseTyped(text: string): number | undefined;
  parseOwn(text: string): number;
}

export interface Comparison {
  holdsFor(value: FieldValue): boolean;
  /** Only the meaning of a value can settle it. */
  needsMeaning: boolean;
}

/** Without a relation, it asks whether the field is there and not 0. */
export function comparison(relation: Relation | undefined, { parseTyped, parseOwn }: Scale): Comparison {
  if (!relation) return { holdsFor: ({ value }) => Boolean(value), needsMeaning: false };
  const { operator, typed } = relation;
  const text = typed.toLowerCase();
  const number = parseTyped(text);
  const numberOf = ({ value }: FieldValue): number =>
    typeof value === 'string' ? parseOwn(value) : Number(value ?? Number.NaN);
  if (operator === '~')
    return { holdsFor: (value) => textsOf(value).some((own) => own.includes(text)), needsMeaning: true };
  if (operator === '=' || operator === '==' || operator === '!=') {
    const equals = (value: FieldValue): boolean =>
      (number !== undefined && numberOf(value) === number) ||
      (number === undefined ? textsOf(value).some((own) => hasWords(own, text)) : value.value === typed);
    return { holdsFor: (value) => equals(value) === (operator !== '!='), needsMeaning: number === undefined };
  }
  if (number === undefined) throw new AacscopeError('usage', `${operator} compares numbers, and "${typed}" is none.`);
  return { holdsFor: (value) => ORDERS[operator](numberOf(value), number), needsMeaning: false };
}

export function groupError(group: string, example: string): AacscopeError {
  return new AacscopeError('usage', `"${group}" holds several fields. Name one, such as ${example}.`);
}

export function parseNumber(text: string): number | undefined {
  return /^(0x[\da-f]+|0b[01]+|-?\d+(\.\d+)?)$/.test(text) ? Number(text) : undefined;
}

function textsOf({ value, meaning = '' }: FieldValue): string[] {
  return [String(value).toLowerCase(), meaning.toLowerCase()];
}

/** Says whether `words` stand in `text` as whole words, whatever punctuation lies between them. */
function hasWords(text: string, words: string): boolean {
  const spaced = (phrase: string): string => ` ${phrase.replace(/[^\p{L}\d]+/gu, ' ').trim()} `;
  return text !== '' && spaced(text).includes(spaced(words));
}
