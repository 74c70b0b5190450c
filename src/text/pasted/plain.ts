// This file reads bytes that have no layout: plain hex and bare lists, alone or quoted in a message.
import { looksLikeHex, parseHex } from '../hex-input.js';
import { hasByteRun, joinLines, type Line, type Reading, refusal } from './lines.js';
import { readBareList } from './lists.js';

/** This matches a command that prints words or numbers which, without addresses, would pass as plain hex. */
const PRINTS_OTHER_THAN_BYTES = /\bod\b.{0,80}\s-(?:[xdos]\b|t ?(?:x[248]|[udo]))/;
const ONLY_DIGITS = /^[\da-f\s]+$/i;
const LONG_OR_WRAPPED_RUN = /[\da-f]{16}|[\da-f]{4}\n[\da-f]{4}/i;
const ONE_NUMBER = /^\s*0x[\da-f]+$/i;
const ANGLE_BRACKETS = /<([\da-f]{2}[\da-f\s]*)>/gi;
const GREETING = /^\s*(?:hi|hey|hello)\b/i;
/** A slip of the finger does not put three letters beyond F into a line of hex. */
const THREE_OTHER_LETTERS = /(?:[g-wyz][^g-wyz]*){3}/i;
const BYTES_AT_AN_END = /^\s*(?:0x)?(?:[\da-f]{2})+(?:[\s,]|$)|[\s:=](?:0x)?(?:[\da-f]{2})+,?$/i;
const BYTES_WITHIN = /\b(?:0x)?[\da-f]{2},? (?:0x)?[\da-f]{2}\b|[\da-f]{8}|\w{24}/i;
const OMISSION = /\.\.\.|…/;
/** Prose may quote a few bytes. A message about bytes gives them at least this share of its text. */
const MIN_SHARE = 0.15;

export function readPlain(lines: Line[], commands: Line[]): Reading | undefined {
  const start = lines.findIndex((line) => !isProse(line));
  const end = lines.findLastIndex((line) => !isProse(line)) + 1;
  const quoted = lines.slice(start, end);
  const prose = [...lines.slice(0, start), ...lines.slice(end)];
  const text = joinLines(quoted);
  const hasBytes = quoted.some((line) => hasByteRun(line.text));
  const isQuoted = prose.length > 0 && hasBytes && text.length >= MIN_SHARE * joinLines(lines).length;
  if (!isQuoted) return readBareList(joinLines(lines)) ?? readPlainHex(lines, commands);
  const reading = readBareList(text) ?? readPlainHex(quoted, [...commands, ...prose]);
  return reading && { ...reading, form: `${reading.form} with prose around it` };
}

/** Says whether a line is words alone, so that to skip it loses no byte. */
function isProse({ text }: Line): boolean {
  const hasWords = GREETING.test(text) || THREE_OTHER_LETTERS.test(text);
  return hasWords && !hasByteRun(text) && ![BYTES_AT_AN_END, BYTES_WITHIN, OMISSION].some((sign) => sign.test(text));
}

function readPlainHex(bracketed: Line[], commands: Line[]): Reading | undefined {
  const text = joinLines(bracketed).replace(ANGLE_BRACKETS, ' $1 ');
  const isUnbroken = ONLY_DIGITS.test(text) && LONG_OR_WRAPPED_RUN.test(text);
  if (!isUnbroken && !looksLikeHex(text.normalize('NFKC')) && !ONE_NUMBER.test(text)) return undefined;
  const command = commands.find((line) => PRINTS_OTHER_THAN_BYTES.test(line.text));
  if (command) throw refusal(command, 'prints something other than single bytes in hex (use od -An -tx1)');
  const star = bracketed.find((line) => line.text.trim() === '*');
  if (star) throw refusal(star, 'stands for repeated rows, and no address says how many (use od -v -An -tx1)');
  return { form: 'plain hex', messages: messagesOf(text, parseHex(text)) };
}

/** Each line is a message, unless the lines break inside a byte. */
function messagesOf(text: string, bytes: Uint8Array): Uint8Array[] {
  try {
    const messages = text.split('\n').map((line) => parseHex(line));
    const isWhole = messages.reduce((sum, message) => sum + message.length, 0) === bytes.length;
    return isWhole ? messages.filter((message) => message.length) : [bytes];
  } catch {
    return [bytes];
  }
}
