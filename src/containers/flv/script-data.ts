// A script tag holds onMetaData in AMF0. Only a few values are of use, so each is found by its name.
import { bigEndian, findText } from '../../bits/bytes.js';
import { decodeText } from '../../text/decode.js';

/** One of these markers stands before a value, and gives its type. */
const MARKER = { number: '\0', string: '\x02' };
const LENGTH_BYTES = 2;

/** Returns the value of this name, if it is a number above 0. */
export function metadataNumber(script: Uint8Array, name: string): number | undefined {
  const bytes = afterName(script, name, MARKER.number);
  if (!bytes || bytes.length < Float64Array.BYTES_PER_ELEMENT) return undefined;
  const value = new DataView(bytes.buffer, bytes.byteOffset).getFloat64(0);
  return value > 0 && Number.isFinite(value) ? value : undefined;
}

export function metadataText(script: Uint8Array, name: string): string | undefined {
  const bytes = afterName(script, name, MARKER.string);
  return bytes && decodeText(bytes.subarray(LENGTH_BYTES, LENGTH_BYTES + bigEndian(bytes, 0, LENGTH_BYTES)));
}

function afterName(script: Uint8Array, name: string, marker: string): Uint8Array | undefined {
  const key = `${String.fromCharCode(0, name.length)}${name}${marker}`;
  const at = findText(script, key);
  return at < 0 ? undefined : script.subarray(at + key.length);
}
