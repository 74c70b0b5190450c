// This file reads the body of a reply, and undoes any compression. All that arrived is yielded before any error is thrown.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { AacscopeError, messageOf } from '../../text/error.js';
import { endsWithConnection } from './headers.js';

/** Servers also put words such as "none" or "UTF-8" among the codings, so any other is taken to mean no compression. */
const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

export function bodyOf(response: IncomingMessage, socket: Socket): AsyncGenerator<Uint8Array> {
  const { 'content-encoding': content = '', 'transfer-encoding': transfer = '' } = response.headers;
  let body = received(response, socket);
  // The codings are listed in the order in which they were applied.
  for (const coding of `${content},${transfer}`
    .toLowerCase()
    .split(/[\s,]+/)
    .reverse()) {
    const createDecoder = DECODERS.get(coding);
    if (createDecoder) body = decoded(body, createDecoder, coding);
  }
  return body;
}

async function* received(response: IncomingMessage, socket: Socket): AsyncGenerator<Uint8Array> {
  yield* drained(response);
  // Only the socket knows whether it was closed or broken.
  if (socket.errored && endsWithConnection(response.headers)) throw socket.errored;
}

async function* decoded(
  body: AsyncIterable<Uint8Array>,
  createDecoder: () => Transform,
  coding: string,
): AsyncGenerator<Uint8Array> {
  // A fault of the connection is held back, so that the decoder can finish what it was given.
  let fault: unknown;
  async function* untilFault(): AsyncGenerator<Uint8Array> {
    try {
      yield* body;
    } catch (error) {
      fault = error;
    }
  }
  try {
    yield* drained(Readable.from(untilFault()).pipe(createDecoder()));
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
