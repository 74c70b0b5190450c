// A concealer puts the output's frames and holes in order, and gives each hole its stand-ins. A hole waits for the frames
// after it, since their SBR data builds on its last stand-in.

import type { FindingCode } from '../../items/finding-code.js';
import { type Frame, type FrameContent, hasProblem, type Item } from '../../items/item.js';
import type { Missing } from '../../items/loss.js';
import { framingOf } from '../../read/formats.js';
import { bareFrame } from '../bare-units.js';
import type { Played, Policy } from '../played.js';
import { parsedUnder } from '../setups.js';
import { type Estimate, estimateFrame } from './estimate.js';
import { RECENT_BLOCKS, Repeater, silenceLike } from './repeater.js';

const MAX_CLAIMED_SECONDS = 60;
/** Encoders start their SBR values afresh at least once a second, which is well within this many frames. */
export const SBR_FRAMES = 64;

/** A hole waits for no more items than this, however few of them play. */
export const MAX_QUEUED = 65_536;

/** An index, a header or a clock can claim any length, so a long hole is filled only where bytes vouch for it. */
export function isFillable({ seconds, basis }: Missing): boolean {
  return basis === 'bytes' || seconds <= MAX_CLAIMED_SECONDS;
}

/** So many frames are lost at an item, each of `blockCount` blocks. */
export interface Hole {
  item: Item;
  code: FindingCode;
  frames: number;
  blockCount: number;
}

/** This is a frame of the output. `index` is the number of the input's frame that it stems from. */
interface KeptFrame {
  frame: FrameContent;
  index: number;
}

export class Concealer {
  readonly #policy: Policy;
  readonly #emit: (played: Played) => void;
  readonly #repeater = new Repeater();
  /** The queue starts with a hole, or is empty. */
  #queue: (Played | Hole)[] = [];
  /** These frames were handed on since the last hole, and the repeater has not seen them yet. */
  #unseen: KeptFrame[] = [];
  #model: FrameContent | undefined;
  #newest: KeptFrame | undefined;
  #lostBlocks = 0;
  /** The queue has this many frames after its last hole. */
  #sinceHole = 0;

  constructor(policy: Policy, emit: (played: Played) => void) {
    this.#policy = policy;
    this.#emit = emit;
  }

  /** Says whether stand-ins are asked for and can be made, which for an object type that is not walked they cannot. */
  get canFill(): boolean {
    return this.#policy.conceal !== undefined && (!this.#newest || Boolean(this.#parse(this.#newest).blocks?.length));
  }

  /** Returns an estimate of a frame that does not parse. `next` is the frame after it. */
  estimate(frame: Frame, next: Frame | undefined): Estimate | undefined {
    // Where bytes are known to be missing, a flip that parses is chance.
    if (this.#policy.conceal !== 'estimate' || frame.causedBy || !hasProblem(frame, 'damaged-frame')) return undefined;
    const previous = this.#newest?.index === frame.index - 1 ? this.#parse(this.#newest) : undefined;
    const parse = (own: Frame): FrameContent => this.#parse({ frame: own, index: own.index });
    return estimateFrame(parse(frame), previous, next && parse(next));
  }

  add(played: Played): void {
    const isAsked = this.#policy.conceal !== undefined;
    if (isAsked) this.#newest = keptFramesOf(played).at(-1) ?? this.#newest;
    if (!isAsked) this.#emit(played);
    else if (this.#queue.length === 0) this.#handOn(played);
    else {
      this.#sinceHole += played.frames.length;
      if (this.#queue.push(played) > MAX_QUEUED || this.#sinceHole > SBR_FRAMES) this.flush();
    }
  }

  fill(hole: Hole): void {
    // The frames after this hole have no bearing on the one before.
    if (this.#sinceHole > 0) this.flush();
    this.#queue.push(hole);
  }

  flush(): void {
    const queue = this.#queue.splice(0);
    const following = queue
      .flatMap((entry) => (isHole(entry) ? [] : keptFramesOf(entry)))
      .map((kept) => this.#parse(kept));
    const lastHole = queue.findLast(isHole);
    this.#sinceHole = 0;
    for (const entry of queue) {
      if (isHole(entry)) this.#fill(entry, following, entry === lastHole);
      else this.#handOn(entry);
    }
  }

  #handOn(played: Played): void {
    this.#emit(played);
    for (const kept of keptFramesOf(played)) {
      this.#lostBlocks = 0;
      if (this.#unseen.push(kept) > SBR_FRAMES) this.#unseen.shift();
    }
  }

  #fill({ item, code, frames, blockCount }: Hole, following: FrameContent[], endsLoss: boolean): void {
    this.#catchUp();
    // Frames that are lost at the start have nothing to repeat, and take their configuration from the first that is kept.
    const model = this.#model ?? following[0];
    const first = model?.blocks?.[0];
    if (!model || !first) return;
    for (let nth = 0; nth < frames; nth++) {
      const next = endsLoss && nth === frames - 1 ? following : [];
      const repeat = this.#repeater.repeat(this.#lostBlocks + 1, next, this.#policy.room?.(item));
      this.#lostBlocks += model.blockCount;
      // Plain silence is not fitted to the room, which is left to the writer.
      const block = repeat?.block ?? silenceLike({ ...model, block: first });
      if (!block) continue;
      const frame = framingOf(model).standIn?.(model, block, blockCount) ?? bareFrame(block, model);
      const standIn = { code, kind: repeat?.kind ?? 'silence' };
      this.#emit({ item, fate: 'stand-in', frames: [frame], fixes: [], standIn });
    }
  }

  #catchUp(): void {
    const unseen = this.#unseen.splice(0);
    const newest = unseen.at(-1);
    if (!newest) return;
    this.#model = this.#parse(newest);
    if (this.#policy.conceal === 'silence') return;
    const hasSbr = this.#model.blocks?.some(({ sbr }) => sbr);
    for (const frame of hasSbr ? unseen : unseen.slice(-RECENT_BLOCKS)) this.#repeater.add(this.#parse(frame));
  }

  #parse({ frame, index }: KeptFrame): FrameContent {
    return parsedUnder(this.#policy.setups ?? [], frame, index);
  }
}

function isHole(entry: Played | Hole): entry is Hole {
  return !('fate' in entry);
}

function keptFramesOf({ frames, item: { index } }: Played): KeptFrame[] {
  return frames.map((frame) => ({ frame, index }));
}
