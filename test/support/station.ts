import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { chunked, join } from './streams.js';

export const ICY_REPLY = 'ICY 200 OK\r\nicy-name: Test FM\r\nicy-metaint: 4096\r\n\r\n';
export const CHUNKED_REPLY = 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n';
export const LAST_CHUNK = '0\r\n\r\n';

export const inChunks = (bytes) =>
  join([...chunked(bytes, [5000])].map((chunk) => join(`${chunk.length.toString(16)}\r\n`, chunk, '\r\n')));

export const reply = (status, headers = '', body = '') =>
  join(`HTTP/1.1 ${status}\r\n${headers}Content-Length: ${body.length}\r\n\r\n`, body);

/** A server on loopback. `answer` gets the socket, the request's text, and how many requests came before. */
export async function serve(answer) {
  const sockets = new Set();
  const server = createServer((socket) => {
    const earlier = sockets.size;
    sockets.add(socket);
    socket.on('error', () => {}).once('data', (request) => answer(socket, request.toString(), earlier));
  });
  const close = () => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  onTestFinished(close);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}
