// Text in streams seldom says how it is encoded.

const UTF8 = new TextDecoder('utf-8', { fatal: true });

export function latin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

/** Returns the kind of UTF-16 that a byte order mark announces. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

/** Decodes as UTF-16 if a byte order mark says so, else as UTF-8 if that is valid, else as Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = markedEncoding(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  try {
    return UTF8.decode(bytes);
  } catch {
    return latin1(bytes);
  }
}
