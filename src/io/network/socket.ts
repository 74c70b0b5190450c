// This file opens a connection to a host that may have several addresses, as RFC 8305 describes. Node's own way gives
// up each attempt when it starts the next, and so fails where a handshake takes longer than the delay between them.
import { ADDRCONFIG, type LookupAddress, lookup } from 'node:dns';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectSecure } from 'node:tls';

/** The next address is tried beside the earlier ones after this long. */
const ATTEMPT_DELAY_MS = 250;
const HTTP_PORT = 80;
const HTTPS_PORT = 443;

export async function openSocket(url: URL, signal: AbortSignal): Promise<Socket> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const isSecure = url.protocol === 'https:';
  const port = Number(url.port) || (isSecure ? HTTPS_PORT : HTTP_PORT);
  const addresses = isIP(host) ? [host] : alternatingFamilies(await addressesOf(host, signal));
  const socket = await firstToConnect(addresses, port, signal);
  return isSecure ? connectSecure({ socket, host, ...(!isIP(host) && { servername: host }) }) : socket;
}

function addressesOf(host: string, signal: AbortSignal): Promise<LookupAddress[]> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = (): void => reject(signal.reason);
    signal.addEventListener('abort', abort);
    lookup(host, { all: true, hints: ADDRCONFIG }, (error, addresses) => {
      signal.removeEventListener('abort', abort);
      if (error) reject(error);
      else resolve(addresses);
    });
  });
}

/** Where IPv6 or IPv4 is broken as a whole, the other should not wait behind all of its addresses. */
function alternatingFamilies(addresses: readonly LookupAddress[]): string[] {
  const isPreferred = ({ family }: LookupAddress): boolean => family === addresses[0]?.family;
  const [preferred, others] = [addresses.filter(isPreferred), addresses.filter((entry) => !isPreferred(entry))];
  return addresses.flatMap((_, at) => [preferred[at], others[at]]).flatMap((entry) => entry?.address ?? []);
}

/** Returns the first socket that connects, and closes the others. If all fail, it throws an `AggregateError`. */
function firstToConnect(addresses: readonly string[], port: number, signal: AbortSignal): Promise<Socket> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const sockets: Socket[] = [];
    const errors: Error[] = [];
    let timer: NodeJS.Timeout | undefined;
    const finish = (winner: Socket | undefined, failure?: unknown): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
      for (const socket of sockets) if (socket !== winner) socket.destroy();
      if (winner) resolve(winner.off('error', fail));
      else reject(failure);
    };
    const abort = (): void => finish(undefined, signal.reason);
    const fail = (error: Error): void => {
      if (errors.push(error) < addresses.length) attempt();
      else finish(undefined, new AggregateError(errors));
    };
    const attempt = (): void => {
      clearTimeout(timer);
      const address = addresses[sockets.length];
      if (address === undefined) return;
      const socket = connect(port, address, () => finish(socket));
      sockets.push(socket.on('error', fail));
      timer = setTimeout(attempt, ATTEMPT_DELAY_MS);
    };
    signal.addEventListener('abort', abort);
    attempt();
  });
}
