// This file parses conditions such as `frame_length > 400 and not (window_sequence ~ short or crc.status = ok)`.

import type { SyntaxNode } from '../../bits/field-tree.js';
import type { Frame } from '../../items/item.js';
import { AacscopeError } from '../../text/error.js';
import { list } from '../../text/words.js';
import { type Comparison, comparison, holds, OPERATORS, presence } from './comparison.js';
import { fieldNamed, GROUP_PATHS } from './fields.js';

export interface Condition {
  matches(frame: Frame): boolean;
  /** The condition asks for something that only a walk of the payload gives. */
  needsWalk: boolean;
  /** Returns the first field of the frame's tree that meets a comparison, or else the first that one names. */
  matchingNode(frame: Frame): SyntaxNode | undefined;
}

type Test = (frame: Frame) => boolean;

interface Parser {
  /** These are the tokens that are still to be read. */
  tokens: string[];
  comparisons: Comparison[];
}

const TOKEN = /"[^"]*"|'[^']*'|&&|\|\||[=!<>]=|[^\s"'&|=!<>~()]+|\S/g;
const SYNONYMS: Readonly<Record<string, string>> = { '&&': 'and', '||': 'or', '!': 'not' };
const SIGNS: Readonly<Record<string, string>> = {
  '≥': '>=',
  '≤': '<=',
  '≠': '!=',
  '“': '"',
  '”': '"',
  '‘': "'",
  '’': "'",
};
/** The parser calls itself for each bracket, so a limit on the length keeps it within the stack. */
const MAX_TOKENS = 2000;

export function parseCondition(text: string): Condition {
  const plain = text.normalize('NFKC').replace(/[≥≤≠“”‘’]/g, (sign) => SIGNS[sign] ?? sign);
  const parser: Parser = { tokens: plain.match(TOKEN) ?? [], comparisons: [] };
  if (parser.tokens.length > MAX_TOKENS) throw new AacscopeError('usage', 'The condition is too long.');
  const matches = anyOf(parser);
  if (parser.tokens.length) throw expected(parser, '"and" or "or"');
  const { comparisons } = parser;
  return {
    matches,
    needsWalk: comparisons.some(({ field }) => field.needsWalk),
    matchingNode(frame) {
      const found = comparisons.flatMap(({ field, holdsFor }) =>
        field
          .explainedValuesOf(frame)
          .flatMap((value) => (value.node ? { node: value.node, isMet: holdsFor(value) } : [])),
      );
      return (found.find(({ isMet }) => isMet) ?? found[0])?.node;
    },
  };
}

function anyOf(parser: Parser): Test {
  const tests = [allOf(parser)];
  while (accept(parser, 'or')) tests.push(allOf(parser));
  return (frame) => tests.some((test) => test(frame));
}

function allOf(parser: Parser): Test {
  const tests = [term(parser)];
  while (accept(parser, 'and')) tests.push(term(parser));
  return (frame) => tests.every((test) => test(frame));
}

function term(parser: Parser): Test {
  if (accept(parser, 'not')) {
    const test = term(parser);
    return (frame) => !test(frame);
  }
  if (accept(parser, '(')) {
    const test = anyOf(parser);
    if (!accept(parser, ')')) throw expected(parser, 'a closing bracket');
    return test;
  }
  const compared = fieldComparison(parser);
  parser.comparisons.push(compared);
  return (frame) => holds(compared, frame);
}

function fieldComparison(parser: Parser): Comparison {
  const field = fieldNamed(word(parser, 'a field, as in frame_length > 400,'));
  if (GROUP_PATHS.includes(field.name))
    throw new AacscopeError('usage', `"${field.name}" holds several fields. Name one, such as frame_length.`);
  const operator = OPERATORS.find((known) => accept(parser, known));
  if (operator) return comparison(field, operator, word(parser, `a value after ${operator}`));
  const next = keyword(parser);
  if (next !== undefined && !['and', 'or', ')'].includes(next)) throw expected(parser, list(OPERATORS, 'or'));
  return presence(field);
}

function word(parser: Parser, wanted: string): string {
  const [token = ''] = parser.tokens;
  if (!/^(["'].+["']$|[^"'&|=!<>~()])/.test(token)) throw expected(parser, wanted);
  parser.tokens.shift();
  return token.replace(/^["']|["']$/g, '');
}

function keyword({ tokens: [token] }: Parser): string | undefined {
  return token && (Object.hasOwn(SYNONYMS, token) ? SYNONYMS[token] : token.toLowerCase());
}

function accept(parser: Parser, token: string): boolean {
  const isThere = keyword(parser) === token;
  if (isThere) parser.tokens.shift();
  return isThere;
}

function expected({ tokens: [token] }: Parser, wanted: string): AacscopeError {
  return new AacscopeError(
    'usage',
    `The condition needs ${wanted} ${token ? `where it has "${token}"` : 'at its end'}.`,
  );
}
