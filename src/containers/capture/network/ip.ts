// This file reads IPv4 and IPv6. Checksums are ignored, since a network card that computes them leaves them wrong here.

import { bigEndian, byteAt } from '../../../bits/bytes.js';
import { type Payload, partOf, sentLength } from '../payload.js';

export interface Datagram {
  source: string;
  destination: string;
  protocol: number;
  payload: Payload;
  /** This is there if the payload is only a piece of the datagram, which starts at `at` in it. */
  fragment?: { id: number; at: number; isLast: boolean } | undefined;
}

const IPV4_HEADER_BYTES = 20;
const IPV6_HEADER_BYTES = 40;
/** These are the hop-by-hop, routing and destination headers of IPv6. */
const EXTENSION_HEADERS = [0, 43, 60];
const FRAGMENT_HEADER = 44;
const MORE_FRAGMENTS = 0x2000;

export function datagramOf(packet: Payload): Datagram | undefined {
  const { bytes } = packet;
  const version = byteAt(bytes, 0) >> 4;
  if (version === 4 && bytes.length >= IPV4_HEADER_BYTES) return ipv4(packet);
  return version === 6 && bytes.length >= IPV6_HEADER_BYTES ? ipv6(packet) : undefined;
}

function ipv4(packet: Payload): Datagram {
  const { bytes } = packet;
  const flags = bigEndian(bytes, 6, 2);
  const [at, isLast] = [8 * (flags & 0x1fff), (flags & MORE_FRAGMENTS) === 0];
  // A card that divides segments by itself is handed them with a length of 0.
  const end = bigEndian(bytes, 2, 2) || sentLength(packet);
  return {
    source: `${bytes[12]}.${bytes[13]}.${bytes[14]}.${bytes[15]}`,
    destination: `${bytes[16]}.${bytes[17]}.${bytes[18]}.${bytes[19]}`,
    protocol: byteAt(bytes, 9),
    payload: partOf(packet, 4 * (byteAt(bytes, 0) & 0x0f), end),
    fragment: at === 0 && isLast ? undefined : { id: bigEndian(bytes, 4, 2), at, isLast },
  };
}

function ipv6(packet: Payload): Datagram {
  const { bytes } = packet;
  let [protocol, at] = [byteAt(bytes, 6), IPV6_HEADER_BYTES];
  let fragment: Datagram['fragment'];
  while (EXTENSION_HEADERS.includes(protocol) && at < bytes.length)
    [protocol, at] = [byteAt(bytes, at), at + 8 * (byteAt(bytes, at + 1) + 1)];
  if (protocol === FRAGMENT_HEADER) {
    const place = bigEndian(bytes, at + 2, 2);
    fragment = { id: bigEndian(bytes, at + 4, 4), at: place & ~7, isLast: (place & 1) === 0 };
    [protocol, at] = [byteAt(bytes, at), at + 8];
  }
  const length = bigEndian(bytes, 4, 2);
  const payload = partOf(packet, at, length ? IPV6_HEADER_BYTES + length : sentLength(packet));
  return { source: ipv6Address(bytes, 8), destination: ipv6Address(bytes, 24), protocol, payload, fragment };
}

/** Writes an address as SDP and people do, with `::` for its longest run of zeros. */
function ipv6Address(bytes: Uint8Array, at: number): string {
  let text = ':';
  for (let group = at; group < at + 16; group += 2) text += `${bigEndian(bytes, group, 2).toString(16)}:`;
  const [zeros] = text.match(/:(?:0:){2,}/g)?.sort((a, b) => b.length - a.length) ?? [];
  return (zeros ? text.replace(zeros, '::') : text).replace(/^:(?!:)|(?<!:):$/g, '');
}
