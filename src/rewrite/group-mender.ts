// This mender writes a stream whose frames lie in groups under error correction, and logs what it did.

import { detailsOf } from '../diagnose/tally.js';
import type { ActionName, GroupMending } from '../framings/mending.js';
import type { Correction, Frame, FrameGroup, Item } from '../items/item.js';
import { isFillable } from './concealer.js';
import type { Mender } from './mender.js';
import type { RepairOptions } from './repair-options.js';
import type { Write } from './sink.js';
import type { RepairLog } from './summary.js';

export class GroupMender implements Mender {
  frameCount = 0;
  readonly #mending: GroupMending;
  readonly #options: RepairOptions;
  readonly #log: RepairLog;
  readonly #write: Write;
  /** This is the last group with a header, which shows what a lost one looked like. */
  #model: FrameGroup | undefined;

  constructor(mending: GroupMending, options: RepairOptions, log: RepairLog, write: Write) {
    this.#mending = mending;
    this.#options = options;
    this.#log = log;
    this.#write = write;
  }

  add(item: Item): void {
    if (item.kind === 'frame') return;
    if (item.missing && isFillable(item.missing)) this.#conceal(item.missing.frames);
    if (item.kind === 'group') {
      if (item.correction) this.#mend(item, item.correction);
    } else if (item.kind === 'tag' && !this.#options.stripTags) this.#write(item.bytes);
    else if (item.code === 'truncated-frame') this.#lose(item, item.code);
    else if (item.length) this.#log.cut(item.code, 'removed', item, detailsOf(item));
  }

  flush(): void {}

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
      this.#write(isReordered ? this.#mending.reseal(group, 'none') : group.bytes);
      return;
    }
    const lost = frames - intactFrames;
    // Fresh parity would hide a bad frame from the next receiver, so it is written only where none is left.
    const isClean = lost === 0 || this.#options.conceal;
    if (lost === 0) record('corrected', correctedFrames);
    else record(isClean ? 'concealed' : 'kept', 0);
    this.#log.discard(lost, (lost / frames) * this.#mending.seconds);
    if (isClean) this.#log.framesConcealed += lost;
    this.#write(isClean ? this.#mending.reseal(group, 'bad') : group.bytes);
  }

  #lose(item: Exclude<Item, Frame>, code: 'uncorrectable' | 'truncated-frame'): void {
    const frames = this.#model?.correction?.frames ?? 1;
    const isConcealed = this.#options.conceal && this.#model;
    this.#log.cut(code, isConcealed ? 'concealed' : 'dropped', item, detailsOf(item));
    // What is missing has been counted and filled already.
    if (item.missing) this.#log.framesDropped += frames;
    else {
      this.#log.discard(frames, this.#mending.seconds);
      this.#conceal(frames);
    }
  }

  /** Writes silent groups in place of this many frames, if that is asked for. */
  #conceal(frames: number): void {
    const model = this.#model;
    if (!this.#options.conceal || !model?.correction) return;
    const silent = this.#mending.reseal(model, 'all');
    const groups = Math.round(frames / model.correction.frames);
    for (let group = 0; group < groups; group++) this.#write(silent);
    this.#log.framesConcealed += groups * model.correction.frames;
  }
}
