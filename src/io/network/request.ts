// This file makes one HTTP request, to a server that may answer as SHOUTcast does.
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { connect as connectPlain, isIP, type Socket } from 'node:net';
import { unescape as decodeEscapes } from 'node:querystring';
import { Duplex } from 'node:stream';
import { connect as connectSecure } from 'node:tls';

const ICY = 'ICY ';

export interface Reply {
  response: IncomingMessage;
  /** The body yields all that arrived before it throws any error. */
  body: AsyncGenerator<Uint8Array>;
}

export function request(url: URL, signal: AbortSignal, extraHeaders: Readonly<Record<string, string>>): Promise<Reply> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const isSecure = url.protocol === 'https:';
  const port = Number(url.port) || (isSecure ? 443 : 80);
  const credentials = decodeEscapes(`${url.username}:${url.password}`);
  const headers = {
    Host: url.host,
    'User-Agent': 'aacscope',
    Accept: '*/*',
    ...extraHeaders,
    ...(url.username && { Authorization: `Basic ${Buffer.from(credentials).toString('base64')}` }),
  };
  return new Promise((resolve, reject) => {
    const socket = isSecure
      ? connectSecure({ host, port, ...(!isIP(host) && { servername: host }) })
      : connectPlain(port, host);
    socket.on('error', reject);
    // Old servers end their header lines with a bare line feed, which only the lenient parser takes.
    const options = {
      path: url.pathname + url.search,
      headers,
      createConnection: () => asHttp(socket),
      signal,
      insecureHTTPParser: true,
    };
    httpRequest(options, (response) => resolve({ response, body: bodyOf(response, socket) }))
      .on('error', reject)
      .end();
  });
}

/** A body without a length ends with its connection, so only the socket knows whether that was closed or broken. */
async function* bodyOf(response: IncomingMessage, socket: Socket): AsyncGenerator<Uint8Array> {
  try {
    yield* response;
  } catch (error) {
    for (let rest = response.read(); rest; rest = response.read()) yield rest;
    throw error;
  }
  if (socket.errored && !response.headers['content-length']) throw socket.errored;
}

/** Node refuses a reply that opens with "ICY 200 OK", so those first bytes are rewritten before it sees them. */
function asHttp(socket: Socket): Duplex {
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
    start = start && bytes.length < ICY.length ? bytes : undefined;
    if (!start && !duplex.push(isIcy ? Buffer.concat([Buffer.from('HTTP/1.0 '), bytes.subarray(ICY.length)]) : bytes))
      socket.pause();
  });
  socket.on('close', () => duplex.push(null));
  return duplex;
}
