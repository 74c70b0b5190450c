// These types describe how a framing mends its frames. The framing changes the bytes, and the caller reports the
// changes.

import type { FindingCode } from '../items/finding-code.js';
import type { FrameContent, FrameGroup, ProblemCode } from '../items/item.js';

export type ActionName =
  | 'removed'
  | 'dropped'
  | 'concealed'
  | 'estimated'
  | 'kept'
  | 'corrected'
  | 'bit-corrected'
  | 'header-mended'
  | 'config-added'
  | 'carved'
  | 'split'
  | 'unwrapped'
  | 'crc-rewritten'
  | 'crc-stripped';

/** A fix names a fault, and what was done about it. */
export interface Fix {
  code: FindingCode;
  action: ActionName;
  /** These say which bit was flipped, where one was. */
  details?: { bit: number; detail: string };
}

/** This is what the stream as a whole shows about the failed CRC of one frame. */
export type CrcVerdict =
  | { kind: 'unexplained' }
  /** Flipping the bit back makes the frame whole. `code` is the problem that the flip caused. */
  | { kind: 'flipped-bit'; bit: number; field: string; code: ProblemCode }
  /** The writer computed the CRC wrongly. If it `vouches`, that value still shows the payload to be as written. */
  | { kind: 'writer-fault'; vouches: boolean };

export interface MendRequest {
  crc?: CrcVerdict | undefined;

  /** A frame that reads cleanly but has an unexplained CRC is to be kept, without the CRC. */
  keepUnexplained?: boolean | undefined;
}

/** A mending is a decision. Its frames are built only when they are wanted, so that a check need not pay for them. */
export interface Mending {
  fixes: Fix[];
  /** Returns the frames that play in the place of the faulty one. It is absent if that is lost. */
  build?: () => FrameContent[];
}

export function dropped(code: FindingCode): Mending {
  return { fixes: [{ code, action: 'dropped' }] };
}

/** A framing has this if its frames lie in groups of a fixed size, from which a bad frame cannot be cut. */
export interface GroupMending {
  /** Computes the CRCs and the parity afresh, after putting each of `blocks` in place of the frame with its index. */
  reseal(group: FrameGroup, blocks?: readonly (Uint8Array | undefined)[]): Uint8Array;
  /** Returns how many bytes a block may take in the place of each frame. */
  rooms(group: FrameGroup): number[];
  /** Says whether the group's CRCs fail only because they are stored in a wrong bit ordering. */
  hasReorderedCrcs(group: FrameGroup): boolean;
}
