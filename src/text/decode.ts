// Text in streams seldom says how it is encoded.

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Windows-1252 has these characters from 80 to 9F, where Latin-1 has controls. Five of the codes stay undefined. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const FIRST_EXTRA = 0x80;

export function latin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

/** The TextDecoder of some Node releases, 20 among them, decodes this code page as Latin-1. */
function windows1252(bytes: Uint8Array): string {
  return latin1(bytes).replace(/[\x80-\x9f]/g, (control) =>
    WINDOWS_1252_EXTRAS.charAt(control.charCodeAt(0) - FIRST_EXTRA),
  );
}

/** Returns the kind of UTF-16 that a byte order mark announces. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

/** Decodes text that may end with a zero, or be filled up with zeros. */
export function textBeforeZero(bytes: Uint8Array): string {
  return decodeText(bytes).split('\0', 1)[0] ?? '';
}

/** Decodes as UTF-16 if a byte order mark says so, else as UTF-8 if that is valid, else as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = markedEncoding(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  try {
    return UTF8.decode(bytes);
  } catch {
    return windows1252(bytes);
  }
}
