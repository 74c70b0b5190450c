import { AacscopeError } from '../../text/error.js';
import { list } from '../../text/words.js';
import { OPERATORS, type Relation } from './comparison.js';

// This file parses conditions such as `frame_length > 400 and not (window_sequence ~ short or crc.status = ok)`. It
// leaves the names to a vocabulary, so that one language serves for frames and for reports.

export type Test<Subject> = (subject: Subject) => boolean;

export interface Vocabulary<Subject> {
  /** An error shows this comparison as a model. */
  example: string;
  /** Returns what makes a test of the field, which has no relation if it stands alone. Throws for an unknown name. */
  fieldNamed(name: string): (relation: Relation | undefined) => Test<Subject>;
}

interface Tokens {
  /** These are the tokens that are still to be read. */
  tokens: string[];
}

interface Parser<Subject> extends Tokens {
  vocabulary: Vocabulary<Subject>;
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

export function parseTest<Subject>(text: string, vocabulary: Vocabulary<Subject>): Test<Subject> {
  const plain = text.normalize('NFKC').replace(/[≥≤≠“”‘’]/g, (sign) => SIGNS[sign] ?? sign);
  const parser: Parser<Subject> = { tokens: plain.match(TOKEN) ?? [], vocabulary };
  if (parser.tokens.length > MAX_TOKENS) throw new AacscopeError('usage', 'The condition is too long.');
  const test = anyOf(parser);
  if (parser.tokens.length) throw expected(parser, '"and" or "or"');
  return test;
}

function anyOf<Subject>(parser: Parser<Subject>): Test<Subject> {
  const tests = [allOf(parser)];
  while (accept(parser, 'or')) tests.push(allOf(parser));
  return (subject) => tests.some((test) => test(subject));
}

function allOf<Subject>(parser: Parser<Subject>): Test<Subject> {
  const tests = [term(parser)];
  while (accept(parser, 'and')) tests.push(term(parser));
  return (subject) => tests.every((test) => test(subject));
}

function term<Subject>(parser: Parser<Subject>): Test<Subject> {
  if (accept(parser, 'not')) {
    const test = term(parser);
    return (subject) => !test(subject);
  }
  if (accept(parser, '(')) {
    const test = anyOf(parser);
    if (!accept(parser, ')')) throw expected(parser, 'a closing bracket');
    return test;
  }
  const compare = parser.vocabulary.fieldNamed(word(parser, `a field, as in ${parser.vocabulary.example},`));
  const operator = OPERATORS.find((known) => accept(parser, known));
  if (operator) return compare({ operator, typed: word(parser, `a value after ${operator}`) });
  const next = keyword(parser);
  if (next !== undefined && !['and', 'or', ')'].includes(next)) throw expected(parser, list(OPERATORS, 'or'));
  return compare(undefined);
}

function word(parser: Tokens, wanted: string): string {
  const [token = ''] = parser.tokens;
  if (!/^(["'].+["']$|[^"'&|=!<>~()])/.test(token)) throw expected(parser, wanted);
  parser.tokens.shift();
  return token.replace(/^["']|["']$/g, '');
}

function keyword({ tokens: [token] }: Tokens): string | undefined {
  return token && (Object.hasOwn(SYNONYMS, token) ? SYNONYMS[token] : token.toLowerCase());
}

function accept(parser: Tokens, token: string): boolean {
  const isThere = keyword(parser) === token;
  if (isThere) parser.tokens.shift();
  return isThere;
}

function expected({ tokens: [token] }: Tokens, wanted: string): AacscopeError {
  return new AacscopeError(
    'usage',
    `The condition needs ${wanted} ${token ? `where it has "${token}"` : 'at its end'}.`,
  );
}
