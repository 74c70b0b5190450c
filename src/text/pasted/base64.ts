// This file reads base64, which has to be told from words, paths and mistyped hex.
import { type Line, type Reading, refusal } from './lines.js';

const DATA_URI = /^data:[^,]{0,100};base64,/;
const MIN_UNPADDED_LENGTH = 16;

export function readBase64(lines: Line[]): Reading | undefined {
  const rows = lines.map((line) => ({
    line,
    digits: line.text
      .trim()
      .replace(/^['"]|['"]$/g, '')
      .replace(DATA_URI, ''),
  }));
  if (!rows.every(({ digits }) => /^[\w+/-]*={0,2}$/.test(digits))) return undefined;
  const all = rows.map(({ digits }) => digits).join('');
  if (!DATA_URI.test(lines[0]?.text.trim() ?? '') && !looksEncoded(all)) return undefined;
  const width = rows[0]?.digits.length ?? 0;
  if (rows.length > 1 && width < MIN_UNPADDED_LENGTH) return undefined;
  // A line that is padded, or not as wide as the first, ends a message.
  const messages: Uint8Array[] = [];
  let pending = '';
  for (const [at, { line, digits }] of rows.entries()) {
    pending += digits;
    const next = rows[at + 1]?.digits;
    if (next !== undefined && digits.length === width && next.length <= width && !digits.endsWith('=')) continue;
    const isCut = pending.endsWith('=') || next !== undefined ? pending.length % 4 !== 0 : pending.length % 4 === 1;
    if (isCut) throw refusal(line, 'ends base64 that has a character too few or too many');
    const decoded = atob(pending.replaceAll('-', '+').replaceAll('_', '/'));
    messages.push(Uint8Array.from(decoded, (character) => character.charCodeAt(0)));
    pending = '';
  }
  return { form: 'base64', messages };
}

/** Encoded bytes have about as many capitals as small letters, which names and paths do not. */
function looksEncoded(text: string): boolean {
  const share = (others: RegExp) => text.replace(others, '').length / text.length;
  const mixesAlphabets = /[+/]/.test(text) && /[-_]/.test(text);
  if (mixesAlphabets || /^(?:0x|[\da-f_-])*$/i.test(text)) return false;
  if (text.endsWith('=')) return text.length % 4 === 0 || text.length >= MIN_UNPADDED_LENGTH;
  const isMixed = share(/[^A-Z]/g) > 0.2 && /[a-z\d]/.test(text) && share(/[\da-f]/gi) > 0.1;
  return text.length >= MIN_UNPADDED_LENGTH && isMixed;
}
