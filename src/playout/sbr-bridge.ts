import { hasErSyntax } from '../aac/config.js';
import type { SteadySbr } from '../aac/sbr/write.js';
import { framingOf } from '../read/formats.js';
import { isFault } from '../read/stages/clock-interval.js';
import { parseFrame } from '../read/syntax.js';
import { bareFrame } from './bare-units.js';
import { MAX_QUEUED, SBR_FRAMES } from './conceal/concealer.js';
import { assemble, blockValuesOf, readPayloads } from './conceal/repeater.js';
import { type ReadPayload, SbrMemory } from './conceal/sbr-memory.js';
import type { Played } from './played.js';
import { parsedUnder, type Setup } from './setups.js';

// After a hole, SBR and stereo values may be coded as changes from a frame that is gone. Where a decoder would refuse the
// result, this stage gives the frame the last values afresh, fitted so that the frames after it stay in range.

export class SbrBridge {
  readonly #setups: readonly Setup[];
  readonly #emit: (played: Played) => void;
  /** These are the last records with frames that were handed on. */
  #recent: Played[] = [];
  /** The queue starts at a hole, or is empty. */
  #queue: Played[] = [];
  #queuedFrames = 0;

  constructor(setups: readonly Setup[], emit: (played: Played) => void) {
    this.#setups = setups;
    this.#emit = emit;
  }

  add(played: Played): void {
    const isHole = played.fate === 'lost' || (played.fate === 'removed' && isFault(played.item)) || played.item.missing;
    if (isHole && this.#queuedFrames > 0) this.flush();
    if (!isHole && this.#queue.length === 0) this.#handOn(played);
    else {
      this.#queuedFrames += played.frames.length;
      if (this.#queue.push(played) > MAX_QUEUED || this.#queuedFrames > SBR_FRAMES) this.flush();
    }
  }

  flush(): void {
    const queue = this.#queue.splice(0);
    this.#queuedFrames = 0;
    if (queue.length === 0) return;
    const memories = new Map<number, SbrMemory>();
    const remember = (payloads: readonly ReadPayload[]): void => {
      for (const payload of payloads) {
        const { slot } = payload.values;
        memories
          .set(slot, memories.get(slot) ?? new SbrMemory())
          .get(slot)
          ?.add(payload);
      }
    };
    for (const played of this.#recent) remember(this.#payloadsOf(played));
    const payloads = queue.map((played) => this.#payloadsOf(played));
    // A stand-in with SBR data has been fitted to the frames after it already.
    const isBridged = queue.some(({ fate }, at) => fate === 'stand-in' && payloads[at]?.length);
    for (const memory of memories.values()) memory.markHole();
    for (const [at, given] of queue.entries()) {
      const own = payloads[at] ?? [];
      const isRefused = !isBridged && own.some((payload) => memories.get(payload.values.slot)?.refuses(payload));
      const played = isRefused ? this.#bridged(given, memories, payloads.slice(at + 1).flat()) : given;
      remember(played === given ? own : this.#payloadsOf(played));
      // The values that were made up are no more the encoder's than those before the hole.
      if (played !== given) for (const memory of memories.values()) memory.markHole();
      this.#handOn(played);
    }
  }

  #handOn(played: Played): void {
    if (played.frames.length > 0 && this.#recent.push(played) > SBR_FRAMES) this.#recent.shift();
    this.#emit(played);
  }

  #payloadsOf({ frames, item }: Played): ReadPayload[] {
    return frames.flatMap((frame) => blockValuesOf(parsedUnder(this.#setups, frame, item.index))).flatMap(readPayloads);
  }

  /** A frame of several blocks, or with a PCE that must not be lost, is left as it is. */
  #bridged(played: Played, memories: ReadonlyMap<number, SbrMemory>, following: readonly ReadPayload[]): Played {
    const [given, ...others] = played.frames;
    const frame = given && parsedUnder(this.#setups, given, played.item.index);
    const [block, ...otherBlocks] = frame?.blocks ?? [];
    if (!frame || !block || others.length + otherBlocks.length > 0 || block.program || hasErSyntax(frame.config))
      return played;
    const steady = (slot: number): SteadySbr | undefined =>
      memories.get(slot)?.standIn(
        0,
        following.filter(({ values }) => values.slot === slot),
      );
    const unit = assemble({ bytes: frame.bytes, elements: block.elements }, steady);
    const whole = framingOf(frame).rebuild?.(frame, [unit], frame.crcStatus === 'ok');
    const frames = [whole ? parseFrame(whole, frame.context) : bareFrame(unit, frame)];
    return { ...played, frames, fixes: [...played.fixes, { code: 'damaged-sbr', action: 'config-added' }] };
  }
}
