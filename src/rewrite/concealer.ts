// Writes the frames that are kept, and silence like them in place of those that are lost.
import { channelElementsOf, silentBlock } from '../aac/silence.js';
import { PLAIN_ADTS } from '../stream/adts/context.js';
import { parseAdtsFrame } from '../stream/adts/frame.js';
import { buildAdts, headerOf } from './adts-frame.js';
import type { Write } from './sink.js';

export class Concealer {
  readonly #write: Write;
  #last: Uint8Array | undefined;
  /** For each lost frame, its blocks. Frames lost at the start wait for the first that shows the configuration. */
  #owed: number[] = [];

  constructor(write: Write) {
    this.#write = write;
  }

  keep(frame: Uint8Array): void {
    this.#last = frame;
    if (this.#owed.length) for (const blocks of this.#owed.splice(0)) this.conceal(blocks);
    this.#write(frame);
  }

  conceal(blocks: number): void {
    const model = this.#last && parseAdtsFrame(this.#last, PLAIN_ADTS);
    const block = model?.blocks?.[0];
    if (!model || !block) this.#owed.push(blocks);
    else {
      // A damaged header's count of blocks is not to be trusted beyond the stream's own.
      const silence = Array.from({ length: Math.min(blocks, model.blockCount) }, () =>
        silentBlock(channelElementsOf(model.bytes, block)),
      );
      this.#write(buildAdts(headerOf(model), silence, model.crcStatus !== 'absent'));
    }
  }
}
