// Writes the frames that are kept, and silence like them in place of those that are lost.
import { channelElementsOf, silentBlock } from '../aac/silence.js';
import type { FrameContent, FrameContext } from '../items/item.js';
import { framingOf } from '../read/formats.js';
import { parseFrame } from '../read/syntax.js';

/** Takes a frame of the input's framing. `like` is the frame that it stems from. */
export type Emit = (bytes: Uint8Array, like: FrameContent) => void;

export class Concealer {
  readonly #emit: Emit;
  #last: { bytes: Uint8Array; context: FrameContext } | undefined;
  /** For each lost frame, its blocks. Frames lost at the start wait for the first that shows the configuration. */
  readonly #owed: number[] = [];

  constructor(emit: Emit) {
    this.#emit = emit;
  }

  keep(bytes: Uint8Array, like: FrameContent): void {
    this.#last = { bytes, context: framingOf(like).frameMending?.mendedContext ?? like.context };
    if (this.#owed.length) for (const blocks of this.#owed.splice(0)) this.conceal(blocks);
    this.#emit(bytes, like);
  }

  /** False where no silence can be made, as for an object type that is not walked. */
  conceal(blocks: number): boolean {
    if (!this.#last) return this.#owed.push(blocks) > 0;
    const model = parseFrame(this.#last.bytes, this.#last.context);
    const [block] = model.blocks ?? [];
    if (!block) return false;
    const silence = silentBlock(channelElementsOf(model.bytes, block));
    this.#emit(framingOf(model).standIn?.(model, silence, blocks) ?? silence, model);
    return true;
  }
}
