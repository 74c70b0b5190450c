// A concealer writes the frames that are kept, and a stand-in of the same configuration for each that is lost.
import type { FrameContent, FrameContext } from '../items/item.js';
import type { Missing } from '../items/missing.js';
import { framingOf } from '../read/formats.js';
import { parseFrame } from '../read/syntax.js';
import type { StandIn } from './stand-in.js';

/** Takes a frame of the input's framing. `like` is the frame that it stems from. */
export type Emit = (bytes: Uint8Array, like: FrameContent) => void;

const MAX_CLAIMED_SECONDS = 60;

/** An estimate is backed by bytes. An index or a timestamp can claim any length, so only a short gap is filled. */
export function isFillable({ frames, seconds, estimated }: Missing): boolean {
  return frames > 0 && (estimated || seconds <= MAX_CLAIMED_SECONDS);
}

export class Concealer {
  /** This counts the stand-ins that were written. */
  frameCount = 0;
  readonly #emit: Emit;
  readonly #standIn: StandIn;
  #last: { bytes: Uint8Array; context: FrameContext; parsed?: FrameContent } | undefined;
  #lostSinceLast = 0;
  /** Frames lost at the start wait for the first that shows the configuration. */
  readonly #pending: { frames: number; blocks: number }[] = [];

  constructor(emit: Emit, standIn: StandIn) {
    this.#emit = emit;
    this.#standIn = standIn;
  }

  keep(bytes: Uint8Array, like: FrameContent): void {
    this.#last = { bytes, context: framingOf(like).frameMending?.mendedContext ?? like.context };
    if (this.#pending.length) for (const { frames, blocks } of this.#pending.splice(0)) this.conceal(frames, blocks);
    this.#lostSinceLast = 0;
    this.#emit(bytes, like);
  }

  /**
   * Writes stand-ins for lost frames of `blocks` blocks each. Returns false where none can be made, as for an object
   * type that is not walked.
   */
  conceal(frames: number, blocks: number): boolean {
    if (!this.#last) return this.#pending.push({ frames, blocks }) > 0;
    this.#last.parsed ??= parseFrame(this.#last.bytes, this.#last.context);
    const model = this.#last.parsed;
    for (let frame = 0; frame < frames; frame++) {
      const block = this.#standIn(model, this.#lostSinceLast++);
      if (!block) return false;
      this.#emit(framingOf(model).standIn?.(model, block, blocks) ?? block, model);
      this.frameCount++;
    }
    return true;
  }
}
