// The one reader of bytes that people paste as text.
import { looksLikeHex, parseHex } from '../hex-input.js';
import { readBase64 } from './base64.js';
import { readDump } from './dump.js';
import { joinLines, type Line, type Reading, refusal, splitLines } from './lines.js';
import { readArrays, readBareList } from './lists.js';
import { readLiterals } from './literals.js';
import { readLog } from './log.js';

export interface Pasted {
  bytes: Uint8Array;
  encoding: 'hex' | 'base64';
  /** How the text was read, such as "a hex dump with addresses and a text column". */
  form: string;
  /** The bytes of each message, where the text separates them. Otherwise all bytes are one message. */
  messages: Uint8Array[];
}

/** This matches a command that prints words or numbers which, without addresses, would pass as plain hex. */
const PRINTS_OTHER_THAN_BYTES = /\bod\b.{0,80}\s-(?:[xdos]\b|t ?(?:x[248]|[udo]))/;

/** Returns undefined for text that does not look like bytes, and throws if it does but cannot be read for certain. */
export function readPasted(pasted: string): Pasted | undefined {
  const { lines, commands } = splitLines(pasted);
  const text = joinLines(lines);
  // Plain hex comes late, because addresses, timestamps and decimal numbers are made of hex digits too.
  const hex =
    readDump(lines) ??
    readLiterals(text) ??
    readArrays(text) ??
    readLog(lines) ??
    readBareList(text) ??
    readPlainHex(lines, commands);
  const reading = hex ?? readBase64(lines);
  if (!reading) return undefined;
  const bytes = new Uint8Array(reading.messages.reduce((sum, message) => sum + message.length, 0));
  let offset = 0;
  for (const message of reading.messages) {
    bytes.set(message, offset);
    offset += message.length;
  }
  return bytes.length ? { ...reading, bytes, encoding: hex ? 'hex' : 'base64' } : undefined;
}

function readPlainHex(lines: Line[], commands: Line[]): Reading | undefined {
  const text = joinLines(lines);
  const isUnbroken = /^[\da-f\s]+$/i.test(text) && /[\da-f]{16}|[\da-f]{4}\n[\da-f]{4}/i.test(text);
  if (!isUnbroken && !looksLikeHex(text.normalize('NFKC')) && !/^\s*0x[\da-f]+$/i.test(text)) return undefined;
  const command = commands.find((line) => PRINTS_OTHER_THAN_BYTES.test(line.text));
  if (command) throw refusal(command, 'prints something other than single bytes in hex (use od -An -tx1)');
  const bytes = parseHex(text);
  try {
    const messages = lines.map((line) => parseHex(line.text)).filter((message) => message.length);
    const isWhole = messages.reduce((sum, message) => sum + message.length, 0) === bytes.length;
    return { form: 'plain hex', messages: isWhole ? messages : [bytes] };
  } catch {
    // Lines that break inside a byte are one wrapped message.
    return { form: 'plain hex', messages: [bytes] };
  }
}
