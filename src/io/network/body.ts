// This file reads the body of a reply, and undoes any compression. All that arrived is yielded before any error is thrown.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createInflateRaw, createUnzip } from 'node:zlib';
import { concat } from '../../bits/bytes.js';
import { AacscopeError, messageOf } from '../../text/error.js';
import { endsWithConnection } from './headers.js';

/** Servers also put words such as "none" or "UTF-8" among the codings, so any other is taken to mean no compression. */
const DECODERS = new Map<string, CreateDecoder>([
  ['gzip', () => createUnzip()],
  ['x-gzip', () => createUnzip()],
  ['deflate', (opening) => (hasWrapper(opening) ? createUnzip() : createInflateRaw())],
  ['br', () => createBrotliDecompress()],
]);

type CreateDecoder = (opening: Uint8Array) => Transform;

const WRAPPER_BYTES = 2;
const DEFLATE_METHOD = 8;
const GZIP_SIGNATURE = 0x1f8b;

/** Some servers send deflate without zlib's header, whose two bytes are a multiple of 31 (RFC 9110, section 8.4.1.2). */
function hasWrapper([first = 0, second = 0]: Uint8Array): boolean {
  const header = (first << 8) | second;
  return header === GZIP_SIGNATURE || ((first & 0xf) === DEFLATE_METHOD && header % 31 === 0);
}

/** Returns the bytes that a reply carries. A range counts these, so their Content-Encoding is still on them. */
export function bodyOf(response: IncomingMessage, socket: Socket): AsyncGenerator<Uint8Array> {
  return withoutCodings(received(response, socket), response.headers['transfer-encoding']);
}

/** The codings are listed in the order in which they were applied. */
export function withoutCodings(coded: AsyncGenerator<Uint8Array>, codings = ''): AsyncGenerator<Uint8Array> {
  let body = coded;
  for (const coding of codings
    .toLowerCase()
    .split(/[\s,]+/)
    .reverse()) {
    const createDecoder = DECODERS.get(coding);
    if (createDecoder) body = decoded(body, createDecoder, coding);
  }
  return body;
}

export async function readAtLeast(
  chunks: AsyncIterator<Uint8Array>,
  length: number,
  onChunk?: () => void,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let size = 0; size < length; ) {
    const { done, value } = await chunks.next();
    if (done) break;
    onChunk?.();
    parts.push(value);
    size += value.length;
  }
  return concat(parts);
}

export async function* resumed(start: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield start;
  yield* rest;
}

async function* received(response: IncomingMessage, socket: Socket): AsyncGenerator<Uint8Array> {
  yield* drained(response);
  // Only the socket knows whether it was closed or broken.
  if (socket.errored && endsWithConnection(response.headers)) throw socket.errored;
}

async function* decoded(
  body: AsyncGenerator<Uint8Array>,
  createDecoder: CreateDecoder,
  coding: string,
): AsyncGenerator<Uint8Array> {
  const opening = await readAtLeast(body, WRAPPER_BYTES);
  // A fault of the connection is held back, so that the decoder can finish what it was given.
  let fault: unknown;
  async function* untilFault(): AsyncGenerator<Uint8Array> {
    try {
      yield* resumed(opening, body);
    } catch (error) {
      fault = error;
    }
  }
  try {
    yield* drained(Readable.from(untilFault()).pipe(createDecoder(opening)));
  } catch (error) {
    fault ??= new AacscopeError(
      'http-error',
      `The server's ${coding} compression is broken (${messageOf(error)}). Try again later.`,
    );
  }
  if (fault) throw fault;
}

async function* drained(stream: Readable): AsyncGenerator<Uint8Array> {
  try {
    yield* stream;
  } catch (error) {
    for (let rest = stream.read(); rest; rest = stream.read()) yield rest;
    throw error;
  }
}
