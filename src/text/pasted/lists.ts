// This file reads lists of numbers: arrays in source code, printed arrays, and bare lists.
import { lineAt, type Reading, refusal } from './lines.js';

interface Entry {
  word: string;
  index: number;
}

const COMMENT = /\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|(?<!\S)#.*/g;
const CAST = /\((?:byte|(?:unsigned )?char|u?int8_t)\)|\.toByte\(\)|(?<=[\da-f])(?:_?[ui]8|u)\b| as [ui]8/gi;
const BODY = /\{[^{}[\]()]*\}|\[[^{}[\]()]*\]|\([^{}[\]()]*\)|<Buffer [^<>]*>/g;
const NUMBER = /^(?:-?0x[\da-f]+|0b[01]{8}|-?\d+)$/i;
const WIDE_TYPE = /\b(?:u?int(?:16|32|64)(?:_t|Array)?|[ui](?:16|32|64)|short|long|float|double)\b/i;
const MIN_BARE_ENTRIES = 3;
/** In a shorter list, a lone digit is more likely a slip than a style. */
const MIN_UNPADDED_ENTRIES = 6;

const blank = (text: string) => text.replace(/[^\n]/g, ' ');
const isNumber = ({ word }: Entry) => NUMBER.test(word);

function entriesOf(text: string, start = 0): Entry[] {
  return Array.from(text.matchAll(/[^\s,;[\]{}()]+/g), ({ 0: word, index }) => ({ word, index: start + index }));
}

/** Reads the arrays in code, which has a declaration, a cast or a comment besides its numbers. */
export function readArrays(text: string): Reading | undefined {
  const code = text.replace(COMMENT, blank).replace(CAST, blank);
  const hasWords = /[g-wyz=]/i.test(code);
  if (!hasWords && (code === text || !code.includes(','))) return undefined;
  const cut = /\.\.\. ?\d+ more (?:byte|item)/.exec(code);
  if (cut) throw refusal(lineAt(text, cut.index), 'leaves out the end of the bytes');
  if (!hasWords) return entriesOf(code).every(isNumber) ? readNumbers([entriesOf(code)], text) : undefined;
  const buffers: Uint8Array[] = [];
  const arrays: Entry[][] = [];
  const rest = code.replace(BODY, (body: string, index: number) => {
    const entries = entriesOf(body, index);
    if (/^<Buffer(?:\s+[\da-f]{2})+>$/.test(body)) {
      buffers.push(Uint8Array.from(entries.slice(1), ({ word }) => Number.parseInt(word, 16)));
      return blank(body);
    }
    const isList = (entries.length > 1 && !body.includes(';')) || /^\{\s*0x/i.test(body);
    if (!isList || entries.filter(isNumber).length <= entries.length / 2) return body;
    arrays.push(entries);
    return blank(body);
  });
  if (buffers.length && !arrays.length) return { form: 'a Node Buffer', messages: buffers };
  const entryCount = arrays.reduce((sum, entries) => sum + entries.length, 0);
  const isMostlyWords = (rest.match(/\w+/g)?.length ?? 0) > entryCount + 16;
  const isDeclared = /=|array|byte|vec!|^[^a-z]*$|:\s*$/im.test(rest);
  if (!arrays.length || isMostlyWords || !isDeclared || /"\s*:/.test(rest)) return undefined;
  const loose = /\b(?:0x[\da-f]+|\d+),\s*(?:0x[\da-f]+|\d+),|<Buffer/i.exec(rest);
  if (loose) throw refusal(lineAt(text, loose.index), 'has numbers outside a whole array');
  const wide = WIDE_TYPE.exec(rest.split('=', 1)[0] ?? '');
  if (wide) throw refusal(lineAt(text, wide.index), 'declares numbers that are wider than a byte');
  const declared = /\[(\d+)\]\s*=/.exec(rest);
  if (declared && arrays.length === 1 && Number(declared[1]) !== entryCount) {
    throw refusal(lineAt(text, declared.index), `declares ${declared[1]} bytes, and ${entryCount} follow`);
  }
  return readNumbers(arrays, text);
}

/** Reads a list with nothing around it, unless it is plain hex. */
export function readBareList(text: string): Reading | undefined {
  const entries = entriesOf(text);
  const has = (pattern: RegExp) => entries.some(({ word }) => pattern.test(word));
  const all = (pattern: RegExp) => entries.every(({ word }) => pattern.test(word));
  if (entries.length < MIN_BARE_ENTRIES) return undefined;
  const lists = () => (/[\]}],?\s*[[{]/.test(text) ? text.matchAll(/[^[\]{}]+/g) : text.matchAll(/.+/gs));
  const numbers = () =>
    readNumbers(
      Array.from(lists(), (list) => entriesOf(list[0], list.index)).filter((list) => list.length),
      text,
    );
  if (all(/^(?:-?\d{1,3}|\*)$/) && has(/^-|^\d{3}$/)) return numbers();
  if (all(NUMBER) && has(/^-?0x|^0b\d{8}/i) && has(/^-|^\d$|^0b\d{8}|^[12]\d\d$/)) return numbers();
  const lone = entries.slice(0, -1).find(({ word }) => word.length === 1);
  if (!lone || !all(/^[\da-f]{1,2}$/i) || has(/^0./)) return undefined;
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
  const byteOf = ({ word, index }: Entry) => {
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
