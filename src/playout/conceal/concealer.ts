// A concealer puts the output's frames and holes in order, and gives each hole its stand-ins. A hole waits for the frames
// after it, since their SBR data builds on its last stand-in.
import { type Frame, type FrameContent, type FrameContext, hasProblem } from '../../items/item.js';
import type { Missing } from '../../items/loss.js';
import { parseFrame } from '../../read/syntax.js';
import type { Setup } from '../setups.js';
import { type Estimate, estimateFrame } from './estimate.js';
import { RECENT_BLOCKS, Repeater, type StandIn, silenceLike } from './repeater.js';

const MAX_CLAIMED_SECONDS = 60;
/** Encoders start their SBR values afresh at least once a second, which is well within this many frames. */
const SBR_FRAMES = 64;

/** An index, a header or a clock can claim any length, so a long hole is filled only where bytes vouch for it. */
export function isFillable({ seconds, basis }: Missing): boolean {
  return basis === 'bytes' || seconds <= MAX_CLAIMED_SECONDS;
}

/** This is a frame of the output. `index` is the number of the input's frame that it stems from. */
export interface KeptFrame {
  bytes: Uint8Array;
  context: FrameContext;
  index: number;
}

export interface Hole {
  frames: number;
  /** A stand-in is to take this many bytes, where its place is fixed. */
  room?: number | undefined;
  /** Takes each stand-in, with the kept frame that it is modelled on. Plain silence is not fitted to the room. */
  fill(standIn: StandIn, model: FrameContent): void;
}

/** Output is a frame, or anything else that must keep its place among the frames. */
interface Output {
  hole?: undefined;
  frame?: KeptFrame;
  write(): void;
}

type Entry = Output | { hole: Hole };

export class Concealer {
  readonly #method: ConcealMethod | undefined;
  readonly #setups: readonly Setup[];
  readonly #repeater = new Repeater();
  /** The queue starts with a hole, or is empty. */
  #queue: Entry[] = [];
  /** These frames were written since the last hole, and the repeater has not seen them yet. */
  #unseen: KeptFrame[] = [];
  #model: FrameContent | undefined;
  #newest: KeptFrame | undefined;
  #lostBlocks = 0;
  /** The queue has this many entries after its last hole. */
  #sinceHole = 0;

  /** Without a method, all is written at once and no hole is filled. */
  constructor(method: ConcealMethod | undefined, setups: readonly Setup[]) {
    this.#method = method;
    this.#setups = setups;
  }

  /** Returns an estimate of a frame that does not parse, to be kept in its place. `next` is the frame after it. */
  estimate(frame: Frame, next: Frame | undefined): Estimate | undefined {
    if (this.#method !== 'estimate') return undefined;
    // Where bytes are known to be missing, a flip that parses is chance.
    if (frame.causedBy || !hasProblem(frame, 'damaged-frame')) return undefined;
    const previous = this.#newest?.index === frame.index - 1 ? this.#parse(this.#newest) : undefined;
    return estimateFrame(this.#parse(frame), previous, next && this.#parse(next));
  }

  keep(frame: KeptFrame, write: () => void = () => {}): void {
    this.#newest = frame;
    this.#add({ frame, write });
  }

  /** Calls `write` once all before it has been written. */
  inTurn(write: () => void): void {
    this.#add({ write });
  }

  /** Returns false where no stand-in can be made, as for an object type that is not walked. */
  conceal(hole: Hole): boolean {
    if (!this.#method || (this.#newest && !this.#parse(this.#newest).blocks?.length)) return false;
    // The frames after this hole have no bearing on the one before.
    if (this.#sinceHole > 0 && this.#queue.slice(-this.#sinceHole).some(isFrame)) this.flush();
    this.#queue.push({ hole });
    this.#sinceHole = 0;
    return true;
  }

  flush(): void {
    const queue = this.#queue.splice(0);
    const following = queue.flatMap((entry) => (isFrame(entry) ? this.#parse(entry.frame) : []));
    const lastHole = queue.findLast(({ hole }) => hole);
    for (const entry of queue) {
      if (entry.hole) this.#fill(entry.hole, following, entry === lastHole);
      else this.#write(entry);
    }
  }

  #add(entry: Output): void {
    if (this.#queue.length === 0) this.#write(entry);
    else {
      this.#queue.push(entry);
      if (++this.#sinceHole > SBR_FRAMES) this.flush();
    }
  }

  #write({ frame, write }: Output): void {
    write();
    if (!frame || !this.#method) return;
    this.#lostBlocks = 0;
    if (this.#unseen.push(frame) > SBR_FRAMES) this.#unseen.shift();
  }

  #fill({ frames, room, fill }: Hole, following: FrameContent[], endsLoss: boolean): void {
    this.#catchUp();
    // Frames that are lost at the start have nothing to repeat, and take their configuration from the first that is kept.
    const model = this.#model ?? following[0];
    const first = model?.blocks?.[0];
    if (!model || !first) return;
    for (let left = frames; left > 0; left--) {
      const next = endsLoss && left === 1 ? following : [];
      const repeat = this.#repeater.repeat(this.#lostBlocks + 1, next, room);
      this.#lostBlocks += model.blockCount;
      const block = repeat?.block ?? silenceLike({ ...model, block: first });
      if (block) fill({ block, kind: repeat?.kind ?? 'silence' }, model);
    }
  }

  #catchUp(): void {
    const unseen = this.#unseen.splice(0);
    const newest = unseen.at(-1);
    if (!newest) return;
    this.#model = this.#parse(newest);
    if (this.#method === 'silence') return;
    const hasSbr = this.#model.blocks?.some(({ sbr }) => sbr);
    for (const frame of hasSbr ? unseen : unseen.slice(-RECENT_BLOCKS)) this.#repeater.add(this.#parse(frame));
  }

  /** The second pass skips the walk of intact frames, so only the survey knows their SBR headers. */
  #parse({ bytes, context, index }: KeptFrame): FrameContent {
    const sbr = this.#setups.findLast(({ firstFrame }) => firstFrame <= index)?.sbr?.headers;
    return parseFrame(bytes, { ...context, sbr });
  }
}

function isFrame(entry: Entry): entry is Output & { frame: KeptFrame } {
  return 'frame' in entry;
}

export const CONCEAL_METHODS = ['repeat', 'silence', 'estimate'] as const;

export type ConcealMethod = (typeof CONCEAL_METHODS)[number];
