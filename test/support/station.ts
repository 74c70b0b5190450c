import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

export const ICY_REPLY = 'ICY 200 OK\r\nicy-name: Test FM\r\nicy-metaint: 4096\r\n\r\n';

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
