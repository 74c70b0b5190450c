// This file reads the strings in which Python, C and JavaScript write bytes.
import { parseHex } from '../hex-input.js';
import { lineAt, type Reading, refusal } from './lines.js';

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '\\': 92, "'": 39, '"': 34 };
const PART = /\\x([\da-fA-F]{2})|\\([0-3][0-7]{2}|[0-7]{1,2})|\\(.)|./gs;
const STRING = /(b?)(?:'((?:[^'\\\n]|\\.)*)'|"((?:[^"\\\n]|\\.)*)")/y;
const OPENING = /^[^'"]{0,200}?(?=b?['"])/;
const EXPECTS_VALUE = /(?:^|[=([:]|:\s*\d+)$/;
const BETWEEN = /(?:[\s,+;()[\]\\]|bytearray|bytes|(?:#|\/\/).*)*/y;
const HEX_CALL =
  /^[^'"]{0,200}(?:fromhex|unhexlify|Buffer\.from|DecodeString|FromHexString)\(\s*b?(['"]{1,3})([\da-fA-F\s]+)\1(,\s*['"]hex['"])?\);?\s*$/;

export function readLiterals(text: string): Reading | undefined {
  const call = HEX_CALL.exec(text);
  if (call?.[2] && (call[3] || !text.includes('Buffer')))
    return { form: 'a string of hex', messages: [parseHex(call[2])] };
  let at = OPENING.exec(text)?.[0].length;
  if (at === undefined || !EXPECTS_VALUE.test(text.slice(0, at).trim())) return undefined;
  const messages: Uint8Array[] = [];
  while (at < text.length) {
    STRING.lastIndex = at;
    const string = STRING.exec(text);
    const body = string?.[2] ?? string?.[3] ?? '';
    if (!messages.length && !string?.[1] && !body.includes('\\x')) return undefined;
    if (!string) throw refusal(lineAt(text, at), 'has something other than a whole string of bytes');
    messages.push(bytesOfString(body, text, at));
    BETWEEN.lastIndex = STRING.lastIndex;
    at = STRING.lastIndex + (BETWEEN.exec(text)?.[0].length ?? 0);
  }
  return { form: 'a byte string with escapes', messages };
}

function bytesOfString(body: string, text: string, start: number): Uint8Array {
  return Uint8Array.from(body.matchAll(PART), ({ 0: part, 1: hex, 2: octal, 3: letter, index }) => {
    if (hex) return Number.parseInt(hex, 16);
    if (octal) return Number.parseInt(octal, 8);
    const byte = letter ? ESCAPES[letter] : part.charCodeAt(0);
    if (byte !== undefined && byte < 0x80) return byte;
    throw refusal(lineAt(text, start + index), 'has a character or an escape that is no byte');
  });
}
