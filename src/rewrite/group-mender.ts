// This mender writes a stream whose frames lie in groups under error correction, and logs what it did.

import { detailsOf } from '../diagnose/tally.js';
import type { ActionName, GroupMending } from '../framings/mending.js';
import type { FindingCode } from '../items/finding-code.js';
import { type Correction, type Frame, type FrameGroup, type Item, walksCleanly } from '../items/item.js';
import { type Concealer, isFillable } from '../playout/conceal/concealer.js';
import type { Mender } from './mender.js';
import { concealMethodOf, type RepairOptions } from './repair-options.js';
import type { Write } from './sink.js';
import type { RepairLog } from './summary.js';

export class GroupMender implements Mender {
  frameCount = 0;
  readonly #mending: GroupMending;
  readonly #options: RepairOptions;
  readonly #log: RepairLog;
  readonly #output: Write;
  readonly #concealer: Concealer;
  readonly #conceals: boolean;
  /** This group has bad frames, and is written once its frames have come and their stand-ins are made. */
  #open: { group: FrameGroup; frames: number; blocks: Uint8Array[] } | undefined;
  /** This is the last group with a header, which shows what a lost one looked like. */
  #model: FrameGroup | undefined;

  constructor(mending: GroupMending, options: RepairOptions, log: RepairLog, write: Write, concealer: Concealer) {
    this.#mending = mending;
    this.#options = options;
    this.#log = log;
    this.#output = write;
    this.#concealer = concealer;
    this.#conceals = concealMethodOf(options) !== undefined;
  }

  add(item: Item): void {
    if (item.kind === 'frame') {
      this.#addFrame(item);
      return;
    }
    this.#closeGroup();
    if (item.missing && isFillable(item.missing)) this.#conceal(item.missing.frames, item.code ?? 'uncorrectable');
    if (item.kind === 'group') {
      if (item.correction) this.#mend(item, item.correction);
    } else if (item.kind === 'tag' && !this.#options.stripTags) this.#write(() => item.bytes);
    else if (item.code === 'truncated-frame') this.#lose(item, item.code);
    else if (item.length) this.#log.cut(item.code, 'removed', item, detailsOf(item));
  }

  flush(): void {
    this.#closeGroup();
    this.#concealer.flush();
  }

  #mend(group: FrameGroup, { frames, intactFrames, correctedFrames, isWhole }: Correction): void {
    const record = (action: ActionName, corrected: number): void => {
      this.#log.add({ code: group.code ?? 'crc-mismatch', action }, group, detailsOf(group));
      this.#log.framesCorrected += corrected;
    };
    if (!isWhole && intactFrames === 0) {
      this.#lose(group, 'uncorrectable');
      return;
    }
    this.#model = group;
    this.frameCount += isWhole ? frames : intactFrames;
    if (isWhole) {
      const isReordered = this.#mending.hasReorderedCrcs(group);
      if (isReordered) record('crc-rewritten', frames);
      else if (group.code) record('corrected', correctedFrames);
      this.#write(() => (isReordered ? this.#mending.reseal(group) : group.bytes));
      return;
    }
    const lost = frames - intactFrames;
    // Fresh parity would hide a bad frame from the next receiver, so it is written only where none is left.
    const isClean = lost === 0 || this.#conceals;
    if (lost === 0) record('corrected', correctedFrames);
    else record(isClean ? 'concealed' : 'kept', 0);
    this.#log.discard(lost, (lost / frames) * this.#mending.seconds);
    if (isClean) this.#open = { group, frames: 0, blocks: [] };
    else this.#write(() => group.bytes);
  }

  #lose(item: Exclude<Item, Frame>, code: 'uncorrectable' | 'truncated-frame'): void {
    const frames = this.#model?.correction?.frames ?? 1;
    const isConcealed = this.#conceals && this.#model;
    this.#log.cut(code, isConcealed ? 'concealed' : 'dropped', item, detailsOf(item));
    // What is missing has been counted and filled already.
    if (item.missing || item.code === 'truncated-frame') this.#log.framesDropped += frames;
    else {
      this.#log.discard(frames, this.#mending.seconds);
      this.#conceal(frames, code);
    }
  }

  /** Fills the place of a frame in a group that is not whole, or lets the concealer learn from a good one. */
  #addFrame(frame: Frame): void {
    const open = this.#open;
    const at = open ? open.frames++ : 0;
    if (open && frame.crcStatus !== 'ok') this.#concealFrame(open.group, open.blocks, at, 'uncorrectable');
    else if (walksCleanly(frame)) this.#concealer.keep(frame);
  }

  #concealFrame(group: FrameGroup, blocks: Uint8Array[], at: number, code: FindingCode): void {
    // If no stand-in can be made, the frame is emptied, so that its fresh CRC hides no damage.
    blocks[at] = new Uint8Array();
    this.#concealer.conceal({
      frames: 1,
      room: this.#mending.rooms(group)[at],
      fill: ({ block, kind }) => {
        blocks[at] = block;
        this.#log.addStandIn(code, kind);
      },
    });
  }

  /** Writes groups of stand-ins in place of this many frames, if that is asked for. */
  #conceal(frames: number, code: FindingCode): void {
    const model = this.#model;
    if (!this.#conceals || !model?.correction) return;
    for (let left = Math.round(frames / model.correction.frames); left > 0; left--) {
      const blocks: Uint8Array[] = [];
      for (let at = 0; at < model.correction.frames; at++) this.#concealFrame(model, blocks, at, code);
      this.#write(() => this.#mending.reseal(model, blocks));
    }
  }

  #closeGroup(): void {
    const open = this.#open;
    if (open) this.#write(() => this.#mending.reseal(open.group, open.blocks));
    this.#open = undefined;
  }

  #write(bytes: () => Uint8Array): void {
    this.#concealer.inTurn(() => this.#output(bytes()));
  }
}
