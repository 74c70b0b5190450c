// This file reads base64, which has to be told from words, paths and mistyped hex.
import { type Line, type Reading, refusal } from './lines.js';
import { type Prefixed, requireOneTag, tagOf } from './tags.js';

interface Row {
  line: Line;
  digits: string;
}

interface EmbeddedRow extends Row, Prefixed {
  isQuoted: boolean;
}

const DATA_URI = /^data:[^,]{0,100};base64,/;
const OUTER_QUOTE = /^['"]|['"]$/g;
const ONLY_DIGITS = /^[\w+/-]*={0,2}$/;
const ONLY_HEX = /^(?:0x|[\da-f_-])*$/i;
const LONG_RUN = /[\w+/-]{24}/;
const NAMES_BASE64 = /base64|b64|atob/i;
/** The digits end their line, but for what closes a string and the call around it. */
const EMBEDDED =
  /^(.{0,200}?)(?:b?(['"`])|(?<=^|[\s:=]))([\w+/-]{2,}={0,2})\2(?:,\s*['"]base64(?:url)?['"])?[\s+,;)\]}\\]{0,20}$/;
const MIN_UNPADDED_LENGTH = 16;
/** A document may hold a key or a hash. Pasted base64 takes up at least this share of its text. */
const MIN_SHARE = 0.4;
const MIN_CAPITAL_SHARE = 0.2;
const MIN_NON_HEX_SHARE = 0.1;
/** Among other words more proof is needed, since hex with a few typos follows the same prefixes. */
const MIN_EMBEDDED_NON_HEX_SHARE = 0.3;

/** Reads base64 that has its lines to itself. */
export function readBase64(lines: Line[]): Reading | undefined {
  const rows = lines.map((line) => ({ line, digits: line.text.trim().replace(OUTER_QUOTE, '').replace(DATA_URI, '') }));
  if (!rows.every(({ digits }) => ONLY_DIGITS.test(digits))) return undefined;
  if (!DATA_URI.test(lines[0]?.text.trim() ?? '') && !looksEncoded(digitsOf(rows))) return undefined;
  if (rows.length > 1 && (rows[0]?.digits.length ?? 0) < MIN_UNPADDED_LENGTH) return undefined;
  return { form: 'base64', messages: decodeRows(rows) };
}

/** Reads base64 in a string of source code, or after the prefix of a log. */
export function readEmbeddedBase64(lines: Line[]): Reading | undefined {
  if (lines.every((line) => ONLY_DIGITS.test(line.text.trim()))) return undefined;
  const found = lines.map(embeddedRowOf);
  const model = found.find((row) => row && (isDeclared(row) || isEvident(row)));
  if (!model || !(model.prefix || model.isQuoted)) return undefined;
  const tag = tagOf(model.prefix);
  const continues = (row: EmbeddedRow): boolean =>
    row.isQuoted === model.isQuoted && (!row.prefix || tagOf(row.prefix) === tag);
  const rows = found.filter((row) => row !== undefined).filter((row) => continues(row) || isEvident(row));
  const textLength = lines.reduce((sum, line) => sum + line.text.length, 0);
  const isOneCall = lines.length === 1 && isDeclared(model);
  if (!isOneCall && digitsOf(rows).length < MIN_SHARE * textLength) return undefined;
  requireOneTag(rows);
  const taken = new Set(rows.map((row) => row.line));
  const stray = lines.find((line) => !taken.has(line) && LONG_RUN.test(line.text));
  if (stray) throw refusal(stray, 'is not laid out like the other lines of base64');
  const word = rows.find(mayBeWord);
  if (word) throw refusal(word.line, 'ends in what may be a word or base64');
  return { form: model.isQuoted ? 'a string of base64' : 'log lines of base64', messages: decodeRows(rows) };
}

function embeddedRowOf(line: Line): EmbeddedRow | undefined {
  const [, prefix = '', quote, digits] = EMBEDDED.exec(line.text) ?? [];
  return digits ? { line, prefix: prefix.trim(), digits, isQuoted: quote !== undefined } : undefined;
}

function isDeclared({ line, prefix, isQuoted }: EmbeddedRow): boolean {
  return isQuoted && prefix.endsWith('(') && NAMES_BASE64.test(line.text);
}

function isEvident({ digits }: Row): boolean {
  const isLong = digits.length >= MIN_UNPADDED_LENGTH;
  return isLong && looksEncoded(digits) && shareOf(digits, /[g-wyz]/gi) > MIN_EMBEDDED_NON_HEX_SHARE;
}

function mayBeWord(row: EmbeddedRow): boolean {
  const isWhole = row.digits.length % 4 === 0 && (row.digits.endsWith('=') || LONG_RUN.test(row.digits));
  return !row.isQuoted && !isWhole && !isEvident(row);
}

/** A line that is padded, or not as wide as the first, ends a message. */
function decodeRows(rows: Row[]): Uint8Array[] {
  const width = rows[0]?.digits.length ?? 0;
  const messages: Uint8Array[] = [];
  let pending = '';
  for (const [at, { line, digits }] of rows.entries()) {
    pending += digits;
    const next = rows[at + 1]?.digits;
    const isWrapped = next !== undefined && digits.length === width && next.length <= width && !digits.endsWith('=');
    if (isWrapped) continue;
    const needsWholeGroups = pending.endsWith('=') || next !== undefined;
    const isCut = needsWholeGroups ? pending.length % 4 !== 0 : pending.length % 4 === 1;
    if (isCut) throw refusal(line, 'ends base64 that has a character too few or too many');
    const decoded = atob(pending.replaceAll('-', '+').replaceAll('_', '/'));
    messages.push(Uint8Array.from(decoded, (character) => character.charCodeAt(0)));
    pending = '';
  }
  return messages;
}

/** Encoded bytes have about as many capitals as small letters, which names and paths do not. */
function looksEncoded(text: string): boolean {
  const mixesAlphabets = /[+/]/.test(text) && /[-_]/.test(text);
  if (mixesAlphabets || ONLY_HEX.test(text)) return false;
  if (text.endsWith('=')) return text.length % 4 === 0 || text.length >= MIN_UNPADDED_LENGTH;
  const hasBothCases = shareOf(text, /[A-Z]/g) > MIN_CAPITAL_SHARE && /[a-z\d]/.test(text);
  return text.length >= MIN_UNPADDED_LENGTH && hasBothCases && shareOf(text, /[^\da-f]/gi) > MIN_NON_HEX_SHARE;
}

function digitsOf(rows: Row[]): string {
  return rows.map((row) => row.digits).join('');
}

function shareOf(text: string, characters: RegExp): number {
  return 1 - text.replace(characters, '').length / text.length;
}
