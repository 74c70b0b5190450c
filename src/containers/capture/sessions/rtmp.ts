// This file joins the chunks of one direction of an RTMP connection into messages.

import { allZero, bigEndian, byteAt, littleEndian } from '../../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../../items/byte-window.js';
import { detached, joinPayloads, type Payload, takePayload } from '../payload.js';
import { upToHole } from './holes.js';

export interface RtmpMessage {
  type: number;
  milliseconds: number;
  body: Payload;
}

/** A chunk stream remembers the header of its last message, since later ones leave out what is the same. */
interface ChunkStream {
  type: number;
  length: number;
  milliseconds: number;
  /** This is the last time field, which is a delta unless it came in a whole header. */
  time: number;
  isTimeExtended: boolean;
  /** This many bytes of the current message have come. */
  received: number;
  parts: Payload[];
}

export const RTMP_VERSION = 3;
const HANDSHAKE_BYTES = 1 + 2 * 1536;
/** This many bytes hold the handshake and the header of the first chunk. */
export const RTMP_OPENING_BYTES = HANDSHAKE_BYTES + 12;
const MESSAGE = { setChunkSize: 1, abort: 2 };
const FIRST_CHUNK_SIZE = 128;
/** The four forms of a chunk's header have this many bytes after the id. */
const FORM_BYTES = [11, 7, 3, 0];
const EXTENDED_TIME = 0xffffff;
const MAX_CHUNK_STREAMS = 64;
/** A longer message is no audio, and is not kept. */
const MAX_MESSAGE_BYTES = 1024 * 1024;

/** Says whether a handshake is followed by a chunk that can be the first: one with a whole header, on stream 0. */
export function opensRtmp(bytes: Uint8Array): boolean {
  const hasChunk = bytes.length >= RTMP_OPENING_BYTES && byteAt(bytes, HANDSHAKE_BYTES) >> 6 === 0;
  return bytes[0] === RTMP_VERSION && hasChunk && allZero(bytes, RTMP_OPENING_BYTES - 3, RTMP_OPENING_BYTES);
}

/**
 * Reads chunks up to the end or a hole, since nothing marks the start of a chunk. `wants` is told of each message's type,
 * and says whether to hand it on. Returns false if it stops at bytes that are no chunk.
 */
export function* readRtmp(
  input: ByteWindow,
  wants: (type: number) => boolean,
  onMessage: (message: RtmpMessage) => void,
): Reader<boolean> {
  const streams = new Map<number, ChunkStream>();
  let chunkSize = FIRST_CHUNK_SIZE;
  input.advance(HANDSHAKE_BYTES);
  for (;;) {
    const stream = yield* chunkHeader(input, streams);
    if (typeof stream === 'boolean') return stream;
    const length = Math.min(chunkSize, stream.length - stream.received);
    if ((yield* upToHole(input, length)).length < length) return true;
    const { type, milliseconds } = stream;
    const isControl = type === MESSAGE.setChunkSize || type === MESSAGE.abort;
    if ((wants(type) || isControl) && stream.length <= MAX_MESSAGE_BYTES)
      stream.parts.push(detached(takePayload(input, length)));
    else input.advance(length);
    stream.received = (stream.received + length) % stream.length || 0;
    if (stream.received > 0 || stream.parts.length === 0) continue;
    const body = joinPayloads(stream.parts.splice(0));
    const value = bigEndian(body.bytes, 0, 4);
    if (type === MESSAGE.setChunkSize) chunkSize = value || chunkSize;
    else if (type === MESSAGE.abort) Object.assign(streams.get(value) ?? {}, { received: 0, parts: [] });
    else onMessage({ type, milliseconds, body });
  }
}

/** Consumes a chunk's header and returns its stream. Otherwise it returns whether the header was only cut. */
function* chunkHeader(input: ByteWindow, streams: Map<number, ChunkStream>): Reader<ChunkStream | boolean> {
  const [first] = yield* upToHole(input, 1);
  if (first === undefined) return true;
  const [form, shortId] = [first >> 6, first & 0x3f];
  const at = shortId > 1 ? 1 : 2 + shortId;
  const end = at + (FORM_BYTES[form] ?? 0);
  const bytes = yield* upToHole(input, end);
  if (bytes.length < end) return true;
  const id = shortId > 1 ? shortId : 64 + littleEndian(bytes, 1, at - 1);
  // Some servers begin a chunk stream with the second form, which still gives a length and a type.
  if (!streams.has(id) && form < 2 && streams.size < MAX_CHUNK_STREAMS)
    streams.set(id, { type: 0, length: 0, milliseconds: 0, time: 0, isTimeExtended: false, received: 0, parts: [] });
  const stream = streams.get(id);
  if (!stream || (form < 2 && stream.received > 0 && bigEndian(bytes, at + 3, 3) !== stream.length)) return false;
  if (form < 2) [stream.length, stream.type] = [bigEndian(bytes, at + 3, 3), byteAt(bytes, at + 6)];
  if (form < 3)
    [stream.time, stream.isTimeExtended] = [bigEndian(bytes, at, 3), bigEndian(bytes, at, 3) === EXTENDED_TIME];
  input.advance(end);
  if (stream.isTimeExtended) {
    const word = yield* upToHole(input, 4);
    const time = bigEndian(word, 0, 4);
    // FFmpeg repeats the extended time in a chunk that has no header of its own, and older librtmp does not.
    if (form < 3 || time === stream.time) {
      stream.time = time;
      input.advance(word.length);
    }
  }
  if (stream.received === 0) stream.milliseconds = ((form === 0 ? 0 : stream.milliseconds) + stream.time) >>> 0;
  return stream;
}
