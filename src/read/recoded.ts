// A program that takes audio for text rewrites every byte above 7F as it saves UTF-8. This file names that.
import { AacscopeError } from '../text/error.js';

const SAMPLE_BYTES = 256 * 1024;
/** Half of the bytes of audio are above 7F. An index or a tag's padding has fewer, and real UTF-8 has no such share. */
const MIN_SHARE = 0.02;
const MIN_CHARACTERS = 8;
const BYTE_ORDER_MARK = '\ufeff';

/** Returns the error to throw if the head is binary data that was saved as UTF-8. */
export function recodedAsText(head: Uint8Array): AacscopeError | undefined {
  const whole = strictUtf8(head);
  if (!whole) return undefined;
  const hasMark = whole.startsWith(BYTE_ORDER_MARK);
  const text = whole.slice(Number(hasMark)).slice(-SAMPLE_BYTES);
  const isCommon = (pattern: RegExp, share: number): boolean =>
    (text.match(pattern)?.length ?? 0) >= Math.max(MIN_CHARACTERS, share * text.length);
  const isBinary = isCommon(/(?![\s\0])\p{Cc}/gu, MIN_SHARE);
  if (!isBinary || !isCommon(/\P{ASCII}/gu, MIN_SHARE)) return undefined;
  return new AacscopeError('not-aac', recodingWords(text, hasMark));
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

function recodingWords(text: string, hasMark: boolean): string {
  const again = 'Get it again, and have it read and saved as binary data.';
  if (text.includes('\ufffd'))
    return `This file was read as text and saved as UTF-8, which put EF BF BD in the place of many of its bytes. They are gone, so it is beyond repair. ${again}`;
  if (/[\u0100-\u{10ffff}]/u.test(text))
    return `This file was read as text in a code page, such as Windows-1252, and saved as UTF-8. Converting it back to that code page may restore it. Otherwise: ${again}`;
  const command = hasMark ? 'tail -c +4 <file> | iconv -f UTF-8 -t LATIN1' : 'iconv -f UTF-8 -t LATIN1 <file>';
  return `This file was read as text in Latin-1 and saved as UTF-8, which made two bytes of each one above 7F. That can be undone: ${command} > restored`;
}
