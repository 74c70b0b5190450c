import { channelElementsOf, silentBlock } from '../aac/silence.js';
import type { FrameContent } from '../items/item.js';

/**
 * A stand-in makes the block that takes a lost one's place, or returns undefined if it cannot. `model` is the last frame
 * that was kept, and `lostBefore` counts the frames that have been concealed since.
 */
export type StandIn = (model: FrameContent, lostBefore: number) => Uint8Array | undefined;

export const SILENCE: StandIn = ({ bytes, blocks: [block] = [] }) =>
  block && silentBlock(channelElementsOf(bytes, block));
