import type { Wait } from '../../../items/fetching.js';
import type { Box } from '../boxes.js';
import type { Placed } from '../placement.js';
import type { Sample } from '../prover.js';
import { NOWHERE, type SampleRun } from '../samples.js';

// A slot is one sample of the index, with the place where its block turns out to be.

export interface Slot extends Sample {
  run: SampleRun;
  /** This is the sample's number within its run. */
  number: number;
  found?: Find | undefined;
}

export interface OtherTracks {
  hasVideo: boolean;
  /** There is another audio track, whose blocks may look just the same. */
  hasRival: boolean;
}

/** A find is a block that walks. */
export interface Find {
  offset: number;
  length: number;
  /** The block was carved, and so has no sample around it that could be longer. */
  isCarved?: true;
}

/** A box among the slots is a stretch of the file whose samples, if it has any, are not listed. */
export type Entry = Slot | Exclude<Placed, SampleRun | Wait>;

/** A box of this type stands for the media after the last sample of an index that is damaged. */
export const REST = 'rest';

/** A stretch is what the index lists between two slots that are found. Its blocks should lie from `from` to before `to`. */
export interface Stretch {
  before: Slot | undefined;
  after: Slot | undefined;
  slots: Slot[];
  boxes: Box[];
  from: number;
  to: number;
}

export function isSlot(entry: Entry): entry is Slot {
  return 'run' in entry;
}

export function endOf({ offset, length }: Find): number {
  return offset + length;
}

/** Returns how far a slot's block lies from where the index says, if both are known. */
export function shiftOf(slot: Slot | undefined): number | undefined {
  return slot?.found && slot.offset !== NOWHERE ? slot.found.offset - slot.offset : undefined;
}

/** Returns the stretches that have anything to be found. The entries' blocks lie from `from` to before `to`. */
export function stretchesOf(entries: readonly Entry[], from: number, to: number): Stretch[] {
  const stretches: Stretch[] = [{ before: undefined, after: undefined, slots: [], boxes: [], from, to }];
  for (const entry of entries) {
    const last = stretches.at(-1) as Stretch;
    if ('type' in entry) last.boxes.push(entry);
    if (!isSlot(entry)) continue;
    if (entry.found) {
      Object.assign(last, { after: entry, to: entry.found.offset });
      stretches.push({ before: entry, after: undefined, slots: [], boxes: [], from: endOf(entry.found), to });
    } else last.slots.push(entry);
  }
  return stretches.filter(({ slots, boxes }) => slots.length + boxes.length > 0);
}
