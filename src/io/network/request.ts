// This file makes one HTTP request, to a server that may answer as SHOUTcast does.
import { request as httpRequest, type IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { unescape as decodeEscapes } from 'node:querystring';
import { Duplex } from 'node:stream';
import { bodyOf } from './body.js';
import type { CookieJar } from './cookies.js';
import { openSocket } from './socket.js';

const ICY = 'ICY ';

export interface Reply {
  response: IncomingMessage;
  /** The body yields all that arrived before it throws any error. */
  body: AsyncGenerator<Uint8Array>;
}

/** A client makes all the requests of one capture. */
export interface Client {
  signal: AbortSignal;
  cookies: CookieJar;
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
    ...(url.username && { Authorization: `Basic ${Buffer.from(credentials).toString('base64')}` }),
  };
  const socket = await openSocket(url, signal);
  let isIcy = false;
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    socket.on('error', reject);
    // Old servers end their header lines with a bare line feed, which only the lenient parser takes.
    const options = {
      path: url.pathname + url.search,
      headers,
      createConnection: () =>
        asHttp(socket, () => {
          isIcy = true;
        }),
      signal,
      insecureHTTPParser: true,
    };
    httpRequest(options, resolve).on('error', reject).end();
  });
  // The status line alone shows a station, as any ICY header would.
  if (isIcy) response.headers['icy-status'] = String(response.statusCode);
  cookies.store(url, response.headers['set-cookie']);
  return { response, body: bodyOf(response, socket) };
}

/** Node refuses a reply that opens with "ICY 200 OK", so those first bytes are rewritten before it sees them. */
function asHttp(socket: Socket, onIcy: () => void): Duplex {
  let start: Buffer | undefined = Buffer.alloc(0);
  const duplex = new Duplex({
    read: () => void socket.resume(),
    write: (chunk, _, done) => void socket.write(chunk, done),
    destroy(error, done) {
      socket.destroy();
      done(error);
    },
  });
  socket.on('data', (chunk: Buffer) => {
    const bytes = start ? Buffer.concat([start, chunk]) : chunk;
    const isIcy = start && bytes.toString('latin1', 0, ICY.length) === ICY;
    if (isIcy) onIcy();
    start = start && bytes.length < ICY.length ? bytes : undefined;
    if (!start && !duplex.push(isIcy ? Buffer.concat([Buffer.from('HTTP/1.0 '), bytes.subarray(ICY.length)]) : bytes))
      socket.pause();
  });
  socket.on('close', () => duplex.push(null));
  return duplex;
}
