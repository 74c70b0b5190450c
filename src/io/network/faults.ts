import { AacscopeError, messageOf } from '../../text/error.js';
import { list } from '../../text/words.js';
import { systemCode } from '../files/errors.js';

const FAULTS: Readonly<Record<string, readonly [code: string, message: string]>> = {
  ECONNREFUSED: ['connection-refused', 'The connection was refused. Check the host and the port.'],
  ENOTFOUND: ['not-found', 'No host has that name. Check the address.'],
  EAI_AGAIN: ['not-found', 'The host name could not be looked up. Check the network.'],
  EHOSTUNREACH: ['unreachable', 'The host cannot be reached. Check the network.'],
  ENETUNREACH: ['unreachable', 'The host cannot be reached. Check the network.'],
  ETIMEDOUT: ['unreachable', 'The host does not answer. Check the address and the network.'],
  ECONNRESET: ['connection-lost', 'The server dropped the connection.'],
  ERR_STREAM_PREMATURE_CLOSE: ['connection-lost', 'The server dropped the connection.'],
};

/** A request that should have gone through a proxy fails in one of these ways. */
const PROXY_SYMPTOMS = ['connection-refused', 'connection-lost', 'not-found', 'unreachable', 'stalled', 'http-error'];
const PROXY_VARIABLE = /^(https?|all)_proxy$/i;

const MAX_TIMER_MS = 2 ** 31 - 1;

/** Starts a timer. A longer time than Node's timers can hold would end at once, so it is cut to that. */
export function after(seconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(action, Math.min(1000 * seconds, MAX_TIMER_MS));
}

export function stallError(timeout: number): AacscopeError {
  return new AacscopeError('stalled', `The connection stalled: nothing came for ${timeout} s (--timeout).`);
}

/** Adds that no proxy is used, if the environment names one. Its address is left out, as it may hold a password. */
export function withProxyNote(error: unknown): unknown {
  const names = Object.keys(process.env).filter((name) => PROXY_VARIABLE.test(name) && process.env[name]);
  if (!(error instanceof AacscopeError) || !PROXY_SYMPTOMS.includes(error.code) || names.length === 0) return error;
  const variables = `${list(names.sort(), 'and')} ${names.length > 1 ? 'are' : 'is'} set`;
  return new AacscopeError(
    error.code,
    `${error.message} Although ${variables}, aacscope uses no proxy. To go through one: curl -sL <address> | aacscope check -`,
  );
}

export function networkError(error: unknown): AacscopeError {
  if (error instanceof AacscopeError) return error;
  if (error instanceof AggregateError) {
    // A host that refuses at one address was reached, which says more than a lack of routes to its others.
    const refusal = error.errors.find((each) => systemCode(each) === 'ECONNREFUSED');
    return networkError(refusal ?? error.errors[0]);
  }
  const system = systemCode(error);
  const known = FAULTS[system];
  if (known) return new AacscopeError(...known);
  if (system.startsWith('HPE_'))
    return new AacscopeError('http-error', 'The server does not answer in HTTP. Check the address and the port.');
  const reason = messageOf(error).split('\n')[0] || system;
  const isTls = /CERT|TLS|SSL|EPROTO|SIGNATURE/.test(system);
  return new AacscopeError(
    'unreachable',
    `The ${isTls ? 'secure ' : ''}connection failed (${reason}). Check the address.`,
  );
}
