import type { GroupMending } from '../../framings/mending.js';
import type { FrameGroup, Item } from '../../items/item.js';
import type { Played } from '../../playout/played.js';
import type { Write } from '../sink.js';
import type { Writer, Written } from './writer.js';

// This writer makes a stream whose frames lie in groups of a fixed size, under error correction. A bad frame cannot be cut
// out of its group, so it stays, or gets a stand-in that fits its room.

/** A group is written once its frames have come. `blocks` replace the bad ones. */
interface OpenGroup {
  isMended: boolean;
  group: FrameGroup;
  frames: number;
  blocks: Uint8Array[];
}

export class GroupWriter implements Writer {
  readonly #mending: GroupMending;
  readonly #write: Write;
  #open: OpenGroup | undefined;
  /** This is the last group with frames that play, which shows what a lost one looked like. */
  #model: FrameGroup | undefined;
  /** These stand-ins for whole groups wait until they fill one. */
  #standIns: Uint8Array[] = [];

  constructor(mending: GroupMending, write: Write) {
    this.#mending = mending;
    this.#write = write;
  }

  readonly room = (item: Item): number | undefined => {
    const open = item.kind === 'frame' ? this.#open : undefined;
    const rooms = this.#model && this.#mending.rooms(this.#model);
    return rooms?.[open ? open.frames - 1 : this.#standIns.length % rooms.length];
  };

  add(played: Played): undefined {
    const {
      item,
      fate,
      frames: [frame],
    } = played;
    const open = item.kind === 'frame' ? this.#open : undefined;
    if (fate === 'stand-in' && frame) {
      if (open) open.blocks[open.frames - 1] = frame.bytes;
      else this.#addStandIns(frame.bytes);
    } else if (open) open.frames++;
    else if (item.kind !== 'frame') {
      this.#close();
      if (item.kind === 'tag' && fate === 'kept') this.#write(item.bytes);
      if (item.kind !== 'group' || fate === 'lost' || fate === 'repeat') return;
      this.#model = item;
      this.#addStandIns();
      this.#open = { isMended: fate === 'mended', group: item, frames: 0, blocks: [] };
    }
  }

  async finish(): Promise<Written> {
    this.#close();
    return { leftOut: [] };
  }

  #addStandIns(...blocks: Uint8Array[]): void {
    const [model, waiting] = [this.#model, this.#standIns];
    waiting.push(...blocks);
    for (const frames = model?.correction?.frames; model && frames && waiting.length >= frames; )
      this.#write(this.#mending.reseal(model, waiting.splice(0, frames)));
  }

  #close(): void {
    if (!this.#open) return;
    const { isMended, group, blocks } = this.#open;
    const { frames = 0, intactFrames = 0 } = group.correction ?? {};
    // Fresh parity would hide a bad frame from the next receiver, so it is written only where none is left.
    const standIns = blocks.filter(Boolean).length;
    const isClean = intactFrames + standIns >= frames || (isMended && this.#mending.hasReorderedCrcs(group));
    const isResealed = isClean && (isMended || standIns > 0);
    this.#write(isResealed ? this.#mending.reseal(group, blocks) : group.bytes);
    this.#open = undefined;
  }
}
