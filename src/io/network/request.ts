// This file makes one HTTP request, to a server that may answer as SHOUTcast does.
import { request as httpRequest, type IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { unescape as decodeEscapes } from 'node:querystring';
import { Duplex } from 'node:stream';
import { hasCredentials } from './address.js';
import { bodyOf } from './body.js';
import type { CookieJar } from './cookies.js';
import { networkError } from './faults.js';
import { HeadTidier } from './reply-head.js';
import { openSocket } from './socket.js';

export interface Reply {
  response: IncomingMessage;
  /** The body yields all that arrived before it throws any error. */
  body: AsyncGenerator<Uint8Array>;
}

/** A client makes all the requests of one capture. */
export interface Client {
  signal: AbortSignal;
  cookies: CookieJar;
  /** A connection has stalled after this many seconds without a byte. */
  timeout: number;
}

export async function request(
  url: URL,
  { signal, cookies }: Client,
  extraHeaders: Readonly<Record<string, string>>,
): Promise<Reply> {
  const cookie = cookies.headerFor(url);
  const credentials = decodeEscapes(`${url.username}:${url.password}`);
  const headers = {
    Host: url.host,
    'User-Agent': 'aacscope',
    Accept: '*/*',
    // Audio does not shrink, and a range must count the file's own bytes. Some servers compress all the same.
    'Accept-Encoding': 'identity',
    ...extraHeaders,
    ...(cookie && { Cookie: cookie }),
    ...(hasCredentials(url) && { Authorization: `Basic ${Buffer.from(credentials).toString('base64')}` }),
  };
  const socket = await openSocket(url, signal);

  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    socket.on('error', reject);
    // Old servers end the lines around their chunks with a bare line feed, which only the lenient parser takes.
    const options = {
      path: url.pathname + url.search,
      headers,
      createConnection: () => asHttp(socket),
      signal,
      insecureHTTPParser: true,
    };
    httpRequest(options, resolve).on('error', reject).end();
  });
  cookies.store(url, response.headers['set-cookie']);
  return { response, body: bodyOf(response, socket) };
}

function asHttp(socket: Socket): Duplex {
  const tidier = new HeadTidier();
  const duplex = new Duplex({
    read: () => void socket.resume(),
    write: (chunk, _, done) => void socket.write(chunk, done),
    destroy(error, done) {
      socket.destroy();
      done(error);
    },
  });
  socket.on('data', (chunk: Buffer) => {
    try {
      const bytes = tidier.take(chunk);
      if (bytes.length > 0 && !duplex.push(bytes)) socket.pause();
    } catch (error) {
      duplex.destroy(networkError(error));
    }
  });
  socket.on('close', () => duplex.push(null));
  return duplex;
}
