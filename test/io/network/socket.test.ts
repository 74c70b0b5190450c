// The host's name is looked up by a stub, and both of its addresses are on loopback.
import dns from 'node:dns';
import { syncBuiltinESMExports } from 'node:module';
import { Socket } from 'node:net';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { networkError } from '../../../src/io/network/faults.js';
import { openSocket } from '../../../src/io/network/socket.js';
import { serve } from '../../support/station.js';

const [LISTENING, CLOSED] = ['127.0.0.1', '::1'];

beforeEach(() => {
  const addresses = [
    { address: LISTENING, family: 4 },
    { address: CLOSED, family: 6 },
  ];
  const { lookup } = dns;
  const spy = vi
    .spyOn(dns, 'lookup')
    .mockImplementation((host, ...rest) =>
      host === 'two.test' ? rest.at(-1)(null, addresses) : lookup(host, ...rest),
    );
  syncBuiltinESMExports();
  return () => {
    spy.mockRestore();
    syncBuiltinESMExports();
  };
});

const open = (url) => openSocket(new URL(url.replace(LISTENING, 'two.test')), new AbortController().signal);

/** Makes the handshake with each address take this many milliseconds longer. */
function delayHandshakes(delays) {
  const { connect } = Socket.prototype;
  const spy = vi.spyOn(Socket.prototype, 'connect').mockImplementation(function (this: Socket, args) {
    setTimeout(() => this.destroyed || connect.call(this, args), delays[args[0].host] ?? 0);
    return this;
  });
  onTestFinished(() => spy.mockRestore());
}

test('a slow handshake is not given up for an address that fails', async () => {
  const { url } = await serve(() => {});
  delayHandshakes({ [LISTENING]: 600 });
  const socket = await open(url);
  expect(socket.remoteAddress).toBe(LISTENING);
  socket.destroy();
});

test('if every address fails, the failure has a name', async () => {
  const { url, close } = await serve(() => {});
  close();
  expect(await open(url).catch(networkError)).toMatchObject({ code: 'connection-refused' });
});
