// HTTP, RTSP and SIP share one form of message. Its header may hold passwords, so no more of it is kept than is asked for.

import { byteAt } from '../../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../../items/byte-window.js';
import { decodeText, latin1 } from '../../../text/decode.js';
import { beforeHole, upToHole } from './holes.js';

export interface MessageHeader {
  protocol: string;
  /** A request has a method and an address, and a response has a status. */
  method?: string | undefined;
  address?: string | undefined;
  status?: number | undefined;
  /** The header has this many bytes, with the empty line that ends it. */
  length: number;
  field(name: string): string | undefined;
}

const MAX_MESSAGE_HEADER_BYTES = 16 * 1024;
const RESPONSE = /^(HTTP|RTSP|SIP|ICY)(?:\/\d\.\d)? +(\d{3})/;
const REQUEST = /^([A-Z_-]{3,16}) (\S+) (HTTP|RTSP|SIP|ICE)\/\d\.\d\r?\n/;
const OPENING = /^(?:(?:HTTP|RTSP|SIP)\/\d|ICY \d|[A-Z_-]{3,16} (?:[*/]|[a-z]{3,5}:))/;
/** A message shows itself within this many bytes. */
export const OPENING_LINE_BYTES = 24;

/** Says whether the bytes start as a message does. Nearly all others are ruled out before any text is decoded. */
export function opensMessage(bytes: Uint8Array): boolean {
  const isCapital = (at: number): boolean => byteAt(bytes, at) >= 0x41 && byteAt(bytes, at) <= 0x5a;
  return isCapital(0) && isCapital(1) && OPENING.test(latin1(bytes.subarray(0, OPENING_LINE_BYTES)));
}

/** Returns the header that the bytes start with, if they hold all of one. */
export function messageHeaderOf(bytes: Uint8Array): MessageHeader | undefined {
  if (!opensMessage(bytes)) return undefined;
  const end = /\r?\n\r?\n/.exec(latin1(bytes.subarray(0, MAX_MESSAGE_HEADER_BYTES)));
  if (!end) return undefined;
  const length = end.index + end[0].length;
  const text = decodeText(bytes.subarray(0, length));
  const field = (name: string): string | undefined => new RegExp(`^(?:${name}) *:(.*)$`, 'im').exec(text)?.[1]?.trim();
  const [, replying, status] = RESPONSE.exec(text) ?? [];
  if (replying) return { protocol: replying, status: Number(status), length, field };
  const [, method, address, protocol] = REQUEST.exec(text) ?? [];
  return protocol ? { protocol, method, address, length, field } : undefined;
}

/** Waits for the header that a connection goes on with. It consumes nothing, and does not look beyond a hole. */
export function* nextMessageHeader(input: ByteWindow): Reader<MessageHeader | undefined> {
  for (let length = OPENING_LINE_BYTES; length <= MAX_MESSAGE_HEADER_BYTES; length = input.available + 1) {
    const isWhole = (yield* upToHole(input, length)).length === length;
    const bytes = beforeHole(input, MAX_MESSAGE_HEADER_BYTES);
    const header = messageHeaderOf(bytes);
    if (header || !isWhole || !opensMessage(bytes)) return header;
  }
  return undefined;
}

/** SIP also has a short name for this field. */
export function contentLengthOf({ field }: MessageHeader): number | undefined {
  const length = field('content-length|l');
  return length && /^\d+$/.test(length) ? Number(length) : undefined;
}
