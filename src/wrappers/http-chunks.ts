// A recorder that reads the socket itself leaves HTTP chunk markers inside frames. This file removes them.
import { findText, spells } from '../bits/bytes.js';
import type { ByteWindow, Reader } from '../items/byte-window.js';
import { latin1 } from '../text/decode.js';
import { passOn, type Unwrapper, type Wrapper } from './wrapper.js';

/** A marker is the line end that closes a chunk, followed by the line with the next chunk's size. */
interface Marker {
  length: number;
  size: number;
}

const MAX_MARKER_BYTES = 80;
const MIN_FIRST_CHUNK = 16;
/** Where a chunk's size is unknown, the next marker is sought in steps of this many bytes. */
const SEARCH_BYTES = 4096;
/** The end of a longer chunk is not looked at before the chunk is handed on. */
const LOOKAHEAD = 1024 * 1024;

export const HTTP_CHUNKS: Wrapper<'http-chunks'> = {
  id: 'http-chunks',
  phrase: 'in HTTP chunks',
  detect: detectChunks,
};

/** Parses the marker at `at`, if there is one. The body's first marker has no line end before it. */
function markerAt(bytes: Uint8Array, at: number, isFirst = false): Marker | undefined {
  if (!isFirst && !spells(bytes, at, '\r\n')) return undefined;
  const match = /^(?:\r\n)?([\da-f]{1,8}) *(?:;[ -~]*)?\r\n/i.exec(latin1(bytes.subarray(at, at + MAX_MARKER_BYTES)));
  if (!match) return undefined;
  const size = Number.parseInt(match[1] ?? '', 16);
  return { size, length: match[0].length + (size === 0 && spells(bytes, at + match[0].length, '\r\n') ? 2 : 0) };
}

/** Counts the markers that follow one another from `at`, up to three. The end of the body or the bytes adds one. */
function countMarkers(bytes: Uint8Array, at: number, isFirst: boolean): number {
  let [markers, next] = [0, at];
  for (let marker = markerAt(bytes, at, isFirst); marker && markers < 3; marker = markerAt(bytes, next)) {
    // Text has short numbers on lines of their own, but no server sends such chunks from the start.
    if (markers === 0 && marker.size < MIN_FIRST_CHUNK && !isFirst) return 0;
    markers++;
    next += marker.length + marker.size;
    if (marker.size === 0 || next + MAX_MARKER_BYTES > bytes.length) return markers + 1;
  }
  return markers;
}

function detectChunks(head: Uint8Array): Unwrapper | undefined {
  if (countMarkers(head, 0, true) >= 2) return (input, output) => stripChunks(input, output, 0);
  for (let at = findText(head, '\r\n'); at >= 0; at = findText(head, '\r\n', at + 1)) {
    if (countMarkers(head, at, false) >= 3) return (input, output) => stripChunks(input, output, at);
  }
  return undefined;
}

/** The first marker lies `first` bytes ahead. With `isOneBody`, what follows the last chunk is left in the input. */
export function* stripChunks(input: ByteWindow, output: ByteWindow, first: number, isOneBody = false): Reader {
  for (let distance = first, isFirst = true; yield* passOn(input, output, distance); ) {
    const bytes = yield* input.look(MAX_MARKER_BYTES);
    if (bytes.length === 0) return;
    const marker: Marker | undefined = markerAt(bytes, 0, isFirst) ?? truncatedMarker(bytes);
    if (marker) {
      output.addEvent({ code: 'http-chunks', offset: input.offset, length: marker.length });
      input.advance(marker.length);
    }
    // After the last chunk, another body may begin.
    isFirst = marker?.size === 0;
    if (isFirst && isOneBody) return;
    distance = isFirst ? 0 : yield* nextMarker(input, marker?.size);
  }
}

/** Returns the partial marker that is left where a recording ends inside one. */
function truncatedMarker(bytes: Uint8Array): Marker | undefined {
  return bytes.length < 12 && /^\r(\n[\da-f]*\r?)?$/i.test(latin1(bytes))
    ? { length: bytes.length, size: 0 }
    : undefined;
}

/** Returns the distance to the next marker. That is the chunk's size, unless a dropout makes a search necessary. */
function* nextMarker(input: ByteWindow, size: number | undefined): Reader<number> {
  if (size !== undefined && size > LOOKAHEAD) return size;
  const length = (size ?? SEARCH_BYTES) + MAX_MARKER_BYTES;
  const bytes = yield* input.look(length);
  if (size !== undefined && (markerAt(bytes, size) || truncatedMarker(bytes.subarray(size)))) return size;
  let at = findText(bytes, '\r\n', 1);
  while (at >= 0 && !markerAt(bytes, at)) at = findText(bytes, '\r\n', at + 1);
  return at >= 0 ? at : Math.max(1, bytes.length < length ? bytes.length : length - MAX_MARKER_BYTES);
}
