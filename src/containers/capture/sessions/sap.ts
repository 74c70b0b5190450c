// SAP announces a multicast session by sending its SDP again and again.

import { byteAt, spells } from '../../../bits/bytes.js';
import { latin1 } from '../../../text/decode.js';

/** The first byte has the version, which is 1, and the flags for a deletion, encryption and compression. */
const VERSION_AND_FLAGS = 0xe7;
const PLAIN_ANNOUNCEMENT = 0x20;
const IPV6_ORIGIN = 0x10;
const PAYLOAD_TYPE = 'application/sdp\0';

/** Returns the SDP in a datagram that is an announcement of SAP. */
export function announcedSdp(bytes: Uint8Array): string | undefined {
  const flags = byteAt(bytes, 0);
  if ((flags & VERSION_AND_FLAGS) !== PLAIN_ANNOUNCEMENT) return undefined;
  let at = 4 + (flags & IPV6_ORIGIN ? 16 : 4) + 4 * byteAt(bytes, 1);
  if (spells(bytes, at, PAYLOAD_TYPE)) at += PAYLOAD_TYPE.length;
  return spells(bytes, at, 'v=0') ? latin1(bytes.subarray(at)) : undefined;
}
