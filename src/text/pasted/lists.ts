// This file reads lists of numbers: arrays in source code, printed arrays, and bare lists.
import { type Line, lineAt, type Reading, refusal } from './lines.js';
import { type Prefixed, requireOneDirection } from './tags.js';

interface Entry {
  word: string;
  index: number;
}

const COMMENT = /\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|(?<!\S)#.*/g;
const CAST = /\((?:byte|(?:unsigned )?char|u?int8_t)\)|\.toByte\(\)|(?<=[\da-f])(?:_?[ui]8|u)\b| as [ui]8/gi;
const BODY = /\{[^{}[\]()]*\}|\[[^{}[\]()]*\]|\([^{}[\]()]*\)|<Buffer [^<>]*>|<<[^<>]*>>/g;
const NUMBER = /^(?:-?0x[\da-f]+|0b[01]{8}|-?\d+)$/i;
const WIDE_TYPE = /\b(?:u?int(?:16|32|64)(?:_t|Array)?|[ui](?:16|32|64)|short|long|float|double)\b/i;
/** Erlang and Elixir put their bytes, always in decimal, between double angle brackets. */
const BINARY_OPENING = /<<\s*\d+\s*,/;
/** JSON has lists of all kinds, so a list counts only under a key that names bytes. */
const BYTES_KEY = /"(?:data|bytes|payload|buffer|frame)"\s*:\s*$/i;
const JSON_KEY = /"\s*:/;
const ELISION = /\.\.\. ?\d+ more (?:byte|item)/;
const NODE_BUFFER = /^<Buffer(?:\s+[\da-f]{2})+>$/;
const DECLARATION = /=|array|byte|vec!|^[^a-z]*$|:\s*$/im;
const LOOSE_NUMBERS = /\b(?:0x[\da-f]+|\d+),\s*(?:0x[\da-f]+|\d+),|<Buffer/i;
const DECLARED_LENGTH = /\[(\d+)\]\s*=/;
const ADJACENT_LISTS = /[\]}],?\s*[[{]/;
const DECIMAL_OR_STAR = /^(?:-?\d{1,3}|\*)$/;
const SIGNED_OR_THREE_DIGITS = /^-|^\d{3}$/;
const RADIX_PREFIX = /^-?0x|^0b\d{8}/i;
const NO_HEX_PAIR = /^-|^\d$|^0b\d{8}|^[12]\d\d$/;
const UNPADDED_HEX = /^[\da-f]{1,2}$/i;
const MAX_LABEL_LENGTH = 200;
/** A declaration may have this many words more than its arrays have entries. */
const MAX_EXTRA_WORDS = 16;
const MIN_BARE_ENTRIES = 3;
/** In a shorter list, a lone digit is more likely a slip than a style. */
const MIN_UNPADDED_ENTRIES = 6;

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');
const isNumber = ({ word }: Entry): boolean => NUMBER.test(word);

function entriesOf(text: string, start = 0): Entry[] {
  return Array.from(text.matchAll(/[^\s,;[\]{}()]+/g), ({ 0: word, index }) => ({ word, index: start + index }));
}

/** Reads the arrays in code, which has a declaration, a cast or a comment besides its numbers. */
export function readArrays(text: string): Reading | undefined {
  const code = text.replace(COMMENT, blank).replace(CAST, blank);
  const hasWords = /[g-wyz=]/i.test(code) || BINARY_OPENING.test(code);
  if (!hasWords && (code === text || !code.includes(','))) return undefined;
  const cut = ELISION.exec(code);
  if (cut) throw refusal(lineAt(text, cut.index), 'leaves out the end of the bytes');
  if (!hasWords) return entriesOf(code).every(isNumber) ? readNumbers([entriesOf(code)], text) : undefined;
  const buffers: Uint8Array[] = [];
  const arrays: Entry[][] = [];
  const starts: number[] = [];
  const rest = code.replace(BODY, (body: string, index: number) => {
    const entries = entriesOf(body.replace(/[<>]/g, ' '), index);
    if (NODE_BUFFER.test(body)) {
      buffers.push(Uint8Array.from(entries.slice(1), ({ word }) => Number.parseInt(word, 16)));
      return blank(body);
    }
    const isList = (entries.length > 1 && !body.includes(';')) || /^\{\s*0x/i.test(body);
    if (!isList || entries.filter(isNumber).length <= entries.length / 2) return body;
    arrays.push(entries);
    starts.push(index);
    return blank(body);
  });
  if (buffers.length && !arrays.length) return { form: 'a Node Buffer', messages: buffers };
  const entryCount = arrays.reduce((sum, entries) => sum + entries.length, 0);
  const isMostlyWords = (rest.match(/\w+/g)?.length ?? 0) > entryCount + MAX_EXTRA_WORDS;
  const isJson = JSON_KEY.test(rest);
  const isDeclared = isJson || DECLARATION.test(rest);
  if (!arrays.length || isMostlyWords || !isDeclared) return undefined;
  const labels = starts.map((start) => labelBefore(rest, start));
  if (isJson && !labels.every((label) => BYTES_KEY.test(label))) return undefined;
  requireOneDirection(starts.map((start, at) => labelled(text, start, labels[at] ?? '')));
  const loose = LOOSE_NUMBERS.exec(rest);
  if (loose) throw refusal(lineAt(text, loose.index), 'has numbers outside a whole array');
  const wide = WIDE_TYPE.exec(rest.split('=', 1)[0] ?? '');
  if (wide) throw refusal(lineAt(text, wide.index), 'declares numbers that are wider than a byte');
  const declared = DECLARED_LENGTH.exec(rest);
  if (declared && arrays.length === 1 && Number(declared[1]) !== entryCount) {
    throw refusal(lineAt(text, declared.index), `declares ${declared[1]} bytes, and ${entryCount} follow`);
  }
  return readNumbers(arrays, text);
}

function labelBefore(text: string, index: number): string {
  const before = text.slice(Math.max(0, index - MAX_LABEL_LENGTH), index);
  return before.slice(before.lastIndexOf('\n') + 1);
}

/** To count lines for each array of a long log would be slow, so only a refusal does it. */
function labelled(text: string, index: number, prefix: string): Prefixed {
  return {
    prefix,
    get line(): Line {
      return lineAt(text, index - prefix.length);
    },
  };
}

/** Reads a list with nothing around it, unless it is plain hex. */
export function readBareList(text: string): Reading | undefined {
  const entries = entriesOf(text);
  const has = (pattern: RegExp): boolean => entries.some(({ word }) => pattern.test(word));
  const all = (pattern: RegExp): boolean => entries.every(({ word }) => pattern.test(word));
  if (entries.length < MIN_BARE_ENTRIES) return undefined;
  const lists = (): Iterable<RegExpExecArray> =>
    ADJACENT_LISTS.test(text) ? text.matchAll(/[^[\]{}]+/g) : text.matchAll(/.+/gs);
  const numbers = (): Reading =>
    readNumbers(
      Array.from(lists(), (list) => entriesOf(list[0], list.index)).filter((list) => list.length),
      text,
    );
  if (all(DECIMAL_OR_STAR) && has(SIGNED_OR_THREE_DIGITS)) return numbers();
  if (all(NUMBER) && has(RADIX_PREFIX) && has(NO_HEX_PAIR)) return numbers();
  const lone = entries.slice(0, -1).find(({ word }) => word.length === 1);
  if (!lone || !all(UNPADDED_HEX) || has(/^0./)) return undefined;
  if (!has(/[a-f]/i)) {
    if (/^\s*[[{(]/.test(text) || all(/^\d$/)) return numbers();
    throw refusal(lineAt(text, lone.index), 'could be decimal or unpadded hex (put brackets around decimal)');
  }
  if (entries.length < MIN_UNPADDED_ENTRIES) return undefined;
  const rows = text
    .split('\n')
    .map((line) => Uint8Array.from(entriesOf(line), ({ word }) => Number.parseInt(word, 16)));
  return { form: 'hex without leading zeros', messages: rows.filter((row) => row.length) };
}

function readNumbers(arrays: Entry[][], text: string): Reading {
  const byteOf = ({ word, index }: Entry): number => {
    if (/^-?0\d/.test(word)) throw refusal(lineAt(text, index), 'has a number that could be octal, decimal or hex');
    const value = word.startsWith('-') ? -Number(word.slice(1)) : Number(word);
    if (NUMBER.test(word) && value >= -128 && value <= 255) return value;
    throw refusal(lineAt(text, index), 'has an entry that is no byte');
  };
  const isDecimal = arrays.every((entries) => entries.every(({ word }) => !/[xb]/i.test(word)));
  return {
    form: isDecimal ? 'a list of decimal numbers' : 'an array in source code',
    messages: arrays.map((entries) => Uint8Array.from(entries, byteOf)),
  };
}
