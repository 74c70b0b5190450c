// A muxer that is handed ADTS may store it with its headers, where its container calls for bare blocks.

import { walksCleanly } from '../../items/item.js';
import type { AdtsContext } from './context.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { frameLengthAt, HEADER_BYTES, isSync } from './header.js';

/** Returns the ADTS frames that fill a packet, or undefined if it holds none. No block can begin with a syncword. */
export function framesInPacket(packet: Uint8Array, context: AdtsContext): AdtsFrame[] | undefined {
  if (!isSync(packet, 0)) return undefined;
  const ends: number[] = [];
  let end = 0;
  while (isSync(packet, end) && frameLengthAt(packet, end) > HEADER_BYTES) {
    end += frameLengthAt(packet, end);
    ends.push(end);
  }
  if (end === packet.length) return ends.map((to, at) => parseAdtsFrame(packet.subarray(ends[at - 1], to), context));
  // The header's length is wrong, so the payload must show that it is a header at all.
  const whole = parseAdtsFrame(packet, context);
  return walksCleanly(whole) ? [whole] : undefined;
}
