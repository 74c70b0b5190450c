// This file parses hex as people paste it: from a log, a debugger, a C array or a Python string.
import { AacscopeError } from './error.js';

const SEPARATORS = String.raw`\s,:;_\-–'"‘’“”{}[\]()\u200b\ufeff`;
/** A token is a run of digits with any prefix, or else one character that is no separator. */
const TOKEN = new RegExp(String.raw`(0x|\\x)?((?:(?!0x)[\da-f])+)|[^${SEPARATORS}]`, 'giu');

/** Parses hex into bytes. `what` names the text in an error message. */
export function parseHex(typed: string, what = 'The hex'): Uint8Array {
  // Python writes bytes as b'...', whose b is no digit. A line may be broken anywhere, even inside a byte.
  const text = typed.normalize('NFKC').replace(/^(\s*)b(?=['"]\\x)/, '$1 ');
  const tokens = [...text.matchAll(TOKEN)];
  let digits = '';
  const stray = tokens.find(({ 2: run }) => run === undefined);
  if (stray) throw hexError(`${what} has "${stray[0]}", which is no hex digit,`, text, stray.index);
  for (const [at, { 0: token, 1: prefix, 2: run = '', index }] of tokens.entries()) {
    // In a list such as 0x3, 0x1F each entry is a byte.
    digits += prefix && run.length === 1 && tokens.length > 1 ? `0${run}` : run;
    const isWrapped = at + 1 < tokens.length && /^\r?\n$/.test(text.slice(index + token.length, tokens[at + 1]?.index));
    if (digits.length % 2 && !isWrapped) {
      throw hexError(`${what} has an odd number of digits (${run.length}), so half a byte is missing`, text, index);
    }
  }
  return Uint8Array.from({ length: digits.length / 2 }, (_, at) =>
    Number.parseInt(digits.slice(2 * at, 2 * at + 2), 16),
  );
}

/** Parses hex or base64. Text that could be either, such as 1210, is hex unless `isBase64` says otherwise. */
export function parseHexOrBase64(typed: string, isBase64 = false): Uint8Array {
  const text = typed
    .replace(/[\s'"\ufeff]/g, '')
    .replaceAll('-', '+')
    .replaceAll('_', '/');
  const isWellFormed = /^([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}(==)?|[A-Za-z\d+/]{3}=?)?$/.test(text);
  if (isBase64 && !isWellFormed) throw new AacscopeError('usage', 'This is not base64. Leave out --base64 for hex.');
  // Hex with a typo, such as 121O, should get the message about hex and not pass as base64.
  const isLikelyBase64 =
    isWellFormed && (text.endsWith('=') || text.replace(/0x|[\da-f+/]/gi, '').length > text.length / 4);
  return isBase64 || isLikelyBase64
    ? Uint8Array.from(atob(text), (character) => character.charCodeAt(0))
    : parseHex(typed);
}

function hexError(problem: string, text: string, index: number): AacscopeError {
  const lines = text.slice(0, index).split('\n');
  const before = lines.at(-1) ?? '';
  const place = `${text.trimEnd().includes('\n') ? `line ${lines.length}, ` : ''}column ${before.length + 1}`;
  const after = text.slice(index, index + 12).split(/[\r\n]/)[0];
  return new AacscopeError('usage', `${problem} at ${place}: ${before.slice(-12)}▸${after}`);
}

/** Says whether a file's text is hex, perhaps with a typo, rather than data in its own right. */
export function looksLikeHex(text: string): boolean {
  const words = text.split(new RegExp(`[${SEPARATORS}]+`, 'u')).filter(Boolean);
  const hexWords = words.filter((word) => /^((0x|\\x)?[\da-f]{2}|0x[\da-f])+$/i.test(word));
  return words.length > 0 && hexWords.length >= 0.75 * words.length;
}

/** Parses a hex number of up to 16 bits, such as a polynomial. */
export function parseHex16(typed: string, option: string): number {
  const digits = typed.normalize('NFKC').replace(/0x|\\x|[\s:,]|h$/gi, '');
  if (/^0*[\da-f]{1,4}$/i.test(digits)) return Number.parseInt(digits, 16);
  throw new AacscopeError('usage', `${option} takes up to four hex digits, such as 8005, not "${typed}".`);
}
