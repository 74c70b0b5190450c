// These types describe how a framing mends its frames. The framing changes the bytes, and the caller reports the
// changes.
import type { FrameContent, FrameContext, FrameGroup, ProblemCode } from '../items/item.js';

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
export interface Fix<Code = ProblemCode> {
  code: Code;
  action: ActionName;
}

/** This is what the stream as a whole shows about the failed CRC of one frame. */
export type CrcVerdict =
  | { kind: 'unexplained' }
  /** Flipping the bit back makes the frame whole. `code` is the problem that the flip caused. */
  | { kind: 'flipped-bit'; bit: number; code: ProblemCode }
  /** The writer computed the CRC wrongly. If it `vouches`, that value still shows the payload to be as written. */
  | { kind: 'writer-fault'; vouches: boolean };

export interface MendRequest {
  crc: CrcVerdict | undefined;
  /** The user asked for these values in the header. */
  edit: { objectType?: number; samplingFrequencyIndex?: number };
  /** A frame that reads cleanly but has an unexplained CRC is to be kept, without the CRC. */
  keepUnexplained: boolean;
}

/** This is the result of mending one frame. `frames` is empty if the frame is lost. */
export interface MendedFrame<Code = ProblemCode> {
  frames: Uint8Array[];
  fixes: Fix<Code>[];
}

/** A framing has this if each frame has a header of its own, which can be put right. */
export interface FrameMending {
  mend(frame: FrameContent, request: MendRequest): MendedFrame;
  /** The frames that come out of `mend` are parsed in this context. */
  mendedContext: FrameContext;
}

/** A framing has this if its frames lie in groups of a fixed size, from which a bad frame cannot be cut. */
export interface GroupMending {
  /** Computes the CRCs and the parity afresh, after putting each of `blocks` in place of the frame with its index. */
  reseal(group: FrameGroup, blocks?: readonly (Uint8Array | undefined)[]): Uint8Array;
  /** Returns how many bytes a block may take in the place of each frame. */
  rooms(group: FrameGroup): number[];
  /** Says whether the group's CRCs fail only because they are stored in a wrong bit ordering. */
  hasReorderedCrcs(group: FrameGroup): boolean;
  /** Every group holds this much audio. */
  seconds: number;
}
