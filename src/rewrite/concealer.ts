// A concealer writes the frames that are kept, and silence of the same configuration in place of those that are lost.
import { channelElementsOf, silentBlock } from '../aac/silence.js';
import type { FrameContent, FrameContext } from '../items/item.js';
import { framingOf } from '../read/formats.js';
import { parseFrame } from '../read/syntax.js';

/** Takes a frame of the input's framing. `like` is the frame that it stems from. */
export type Emit = (bytes: Uint8Array, like: FrameContent) => void;

export class Concealer {
  readonly #emit: Emit;
  #last: { bytes: Uint8Array; context: FrameContext } | undefined;
  /** Frames lost at the start wait for the first that shows the configuration. This holds the block count of each. */
  readonly #pendingBlocks: number[] = [];

  constructor(emit: Emit) {
    this.#emit = emit;
  }

  keep(bytes: Uint8Array, like: FrameContent): void {
    this.#last = { bytes, context: framingOf(like).frameMending?.mendedContext ?? like.context };
    if (this.#pendingBlocks.length) for (const blocks of this.#pendingBlocks.splice(0)) this.conceal(blocks);
    this.#emit(bytes, like);
  }

  /**
   * Writes silence for one lost frame. Returns false where none can be made, as for an object type that is not walked.
   */
  conceal(blocks: number): boolean {
    if (!this.#last) return this.#pendingBlocks.push(blocks) > 0;
    const model = parseFrame(this.#last.bytes, this.#last.context);
    const [block] = model.blocks ?? [];
    if (!block) return false;
    const silence = silentBlock(channelElementsOf(model.bytes, block));
    this.#emit(framingOf(model).standIn?.(model, silence, blocks) ?? silence, model);
    return true;
  }
}
