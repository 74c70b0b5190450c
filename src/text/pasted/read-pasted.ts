// The one reader of bytes that people paste as text.
import { looksLikeHex, parseHex, parseHexOrBase64 } from '../hex-input.js';

export interface Pasted {
  bytes: Uint8Array;
  encoding: 'hex' | 'base64';
  /** How the text was read, such as "a hex dump with addresses and a text column". */
  form: string;
  /** The bytes of each message, where the text separates them. Otherwise all bytes are one message. */
  messages: Uint8Array[];
}

/** Returns undefined for text that does not look like bytes, and throws if it does but cannot be read for certain. */
export function readPasted(text: string): Pasted | undefined {
  if (looksLikeHex(text)) {
    const bytes = parseHex(text);
    const lines = text.split('\n').filter((line) => line.trim());
    return { bytes, encoding: 'hex', form: 'plain hex', messages: lines.map((line) => parseHex(line)) };
  }
  if (!/^[\w+/\r\n-]{16,}={0,2}$/.test(text.trim())) return undefined;
  const bytes = parseHexOrBase64(text, true);
  return { bytes, encoding: 'base64', form: 'base64', messages: [bytes] };
}
