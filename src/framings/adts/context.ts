import type { FrameContext } from '../../items/item.js';
import type { Dialect } from './dialects/dialect.js';

/** The context says how a frame is to be read, where that differs from what its header says. */
export interface AdtsContext extends FrameContext {
  /** Protection is flagged, yet the payload starts at byte 7. */
  crcMissing?: boolean;
  /** Blocks follow until the frame ends, however many the header counts. */
  merged?: boolean;
  /** A second header of this many bytes comes before the frame's own. */
  outerHeader?: number;
  /** The frame lies in a container's packet, where a bare block belongs. */
  isInPacket?: boolean;
  /** This many bytes of a packet header, such as that of RTP, stand between the frame's header and its block. */
  packetHeader?: number;
  /** The frames around this one have this signature, and its own differs by a bit. */
  streamSignature?: number;
  /** The frame's writer departs from the standard in this way throughout. */
  dialect?: Dialect;
}

export const PLAIN_ADTS: AdtsContext = { framing: 'adts' };
