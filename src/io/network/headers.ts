// This file reads what the headers of a reply say about its body.
import type { IncomingHttpHeaders } from 'node:http';
import type { Broadcast } from '../../items/source.js';
import { decodeText } from '../../text/decode.js';

export function describeBroadcast(headers: IncomingHttpHeaders): Broadcast {
  const name = headers['icy-name'];
  const hasIcy = icyIntervalOf(headers) > 0;
  const hasLength = headers['content-length'] !== undefined;
  // Some stations claim a huge length, to please players that insist on one.
  const isStation = hasLength ? name !== undefined : Object.keys(headers).some((key) => /^ic[ye]-/.test(key));
  const isLive = hasIcy || isStation;
  return {
    isLive,
    mayBeLive: !isLive && !hasLength,
    hasIcy,
    station: name && decodeText(Buffer.from(String(name), 'latin1')),
  };
}

/** Returns the bytes of audio between two blocks of ICY metadata, or 0 if there is none. */
export function icyIntervalOf(headers: IncomingHttpHeaders): number {
  return Math.max(0, Number.parseInt(String(headers['icy-metaint']), 10) || 0);
}

/** Returns the time on the server's clock, in milliseconds. A cache keeps the date, and adds the reply's age. */
export function sendingTimeOf({ date = '', age }: IncomingHttpHeaders): number | undefined {
  return Date.parse(date) + 1000 * (Number(age) || 0) || undefined;
}

/** Says whether the body has neither a length nor chunks, so that only the close of its connection ends it. */
export function endsWithConnection(headers: IncomingHttpHeaders): boolean {
  return headers['content-length'] === undefined && !/chunked/i.test(headers['transfer-encoding'] ?? '');
}
