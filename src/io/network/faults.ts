import { AacscopeError } from '../../text/error.js';
import { messageOf, systemCode } from '../errors.js';

const FAULTS: Readonly<Record<string, readonly [code: string, message: string]>> = {
  ECONNREFUSED: ['connection-refused', 'The connection was refused. Check the host and the port.'],
  ENOTFOUND: ['not-found', 'No host has that name. Check the address.'],
  EAI_AGAIN: ['not-found', 'The host name could not be looked up. Check the network.'],
  EHOSTUNREACH: ['unreachable', 'The host cannot be reached. Check the network.'],
  ENETUNREACH: ['unreachable', 'The host cannot be reached. Check the network.'],
  ECONNRESET: ['connection-lost', 'The server dropped the connection.'],
  ERR_STREAM_PREMATURE_CLOSE: ['connection-lost', 'The server dropped the connection.'],
};

const MAX_TIMER_MS = 2 ** 31 - 1;

/** Starts a timer. A longer time than Node's timers can hold would end at once, so it is cut to that. */
export function after(seconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(action, Math.min(1000 * seconds, MAX_TIMER_MS));
}

export function stallError(timeout: number): AacscopeError {
  return new AacscopeError('stalled', `The connection stalled: nothing came for ${timeout} s (--timeout).`);
}

export function networkError(error: unknown): AacscopeError {
  if (error instanceof AacscopeError) return error;
  const system = systemCode(error);
  const known = FAULTS[system];
  if (known) return new AacscopeError(...known);
  if (system.startsWith('HPE_'))
    return new AacscopeError('http-error', 'The server does not answer in HTTP. Check the address and the port.');
  const reason = messageOf(error).split('\n')[0];
  const isTls = /CERT|TLS|SSL|EPROTO|SIGNATURE/.test(system);
  return new AacscopeError(
    'unreachable',
    `The ${isTls ? 'secure ' : ''}connection failed (${reason}). Check the address.`,
  );
}
