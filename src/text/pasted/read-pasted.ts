// This is the one reader of bytes that people paste as text.

import { parseHex } from '../hex-input.js';
import { readBase64, readEmbeddedBase64 } from './base64.js';
import { readDump } from './dump.js';
import { hasByteRun, joinLines, splitLines } from './lines.js';
import { readArrays } from './lists.js';
import { readLiterals } from './literals.js';
import { readLog } from './log.js';
import { readPlain } from './plain.js';
import { requireOneDirection } from './tags.js';

export interface Pasted {
  bytes: Uint8Array;
  encoding: 'hex' | 'base64';
  /** This says how the text was read, such as "a hex dump with addresses and a text column". */
  form: string;
  /** These are the bytes of each message, where the text separates them. Otherwise all bytes are one message. */
  messages: Uint8Array[];
}

/** A heading, such as "TX 12 bytes:", labels the rows below it. */
const HEADING = /^[^|]{0,80}[a-z\d)\]]:$/i;

/** Returns undefined for text that does not look like bytes, and throws if it does but cannot be read for certain. */
export function readPasted(pasted: string): Pasted | undefined {
  const { lines, commands } = splitLines(pasted);
  const text = joinLines(lines);
  const dump = readDump(lines);
  // Base64 in a string comes early, because its characters would pass as the bytes of a literal.
  const embedded = dump ? undefined : readEmbeddedBase64(lines);
  // Plain hex comes late, because addresses, timestamps and decimal numbers are made of hex digits too.
  const hex = embedded
    ? undefined
    : (dump ?? readLiterals(text) ?? readArrays(text) ?? readLog(lines) ?? readPlain(lines, commands));
  const reading = hex ?? embedded ?? readBase64(lines);
  if (!reading) return undefined;
  const headings = lines.filter((line) => HEADING.test(line.text) && !hasByteRun(line.text));
  requireOneDirection(headings.map((line) => ({ line, prefix: line.text })));
  const bytes = new Uint8Array(reading.messages.reduce((sum, message) => sum + message.length, 0));
  let offset = 0;
  for (const message of reading.messages) {
    bytes.set(message, offset);
    offset += message.length;
  }
  return bytes.length ? { ...reading, bytes, encoding: hex ? 'hex' : 'base64' } : undefined;
}

export const PLAIN_HEX = 'plain hex';

/** Reads text that must be bytes. Text in no known form is parsed as hex, whose error points at the first stray sign. */
export function pastedBytes(text: string): Pasted {
  const pasted = readPasted(text);
  if (pasted) return pasted;
  const bytes = parseHex(text);
  return { bytes, encoding: 'hex', form: PLAIN_HEX, messages: [bytes] };
}
