import { ERROR_NODE, type SyntaxNode } from '../../bits/field-tree.js';
import type { RandomAccess } from '../../items/source.js';
import type { TransportEvent } from '../../items/transport-event.js';
import { count } from '../../text/words.js';

// A container describes itself as a tree of parts. A part is a node like those of a frame, but its bits count from the
// file's first, and what lies inside it is read only when it is opened.

export interface Part extends Omit<SyntaxNode, 'children'> {
  parts?: () => Iterable<Part>;
  /** The part is media or a long table, so a printed outline leaves it closed. */
  isBulk?: boolean;
}

/** The bytes of a stretch lie from `start` to before `end`. */
export interface ByteSpan {
  start: number;
  end: number;
}

/** A blame is the part that an event is about, with the name of the field in it that shows the fault. */
export interface Blame {
  part: Part;
  field: string;
}

/** A map describes one file. It reads at once, so the file must have all its bytes at hand. */
export interface ContainerMap {
  outline(): Iterable<Part>;
  /** Returns the layers around an item that starts at `offset`, and has `length` bytes without them. */
  around(offset: number, length: number): Part[];
  blame?(event: TransportEvent): Blame | undefined;
}

/** `trackId` is the container's own number for the track that is read. */
export type Describe = (file: RandomAccess, trackId: number | undefined) => ContainerMap;

/** The bytes of the item itself have this name among the layers around it. */
export const AUDIO_PART = 'audio';

/** Returns a part whose inside is not shown. */
export function opaque(name: string, { start, end }: ByteSpan, meaning?: string): Part {
  return { name, bit: 8 * start, bits: 8 * Math.max(0, end - start), ...(meaning && { meaning }) };
}

/** Returns no part for a stretch without bytes. */
export function unlessEmpty(name: string, stretch: ByteSpan, meaning?: string): Part[] {
  return stretch.end > stretch.start ? [opaque(name, stretch, meaning)] : [];
}

export function partGroup(name: string, stretch: ByteSpan, parts: () => Iterable<Part>, meaning?: string): Part {
  return { ...opaque(name, stretch, meaning), parts };
}

export function bulk(part: Part): Part {
  return { ...part, isBulk: true };
}

/** Returns the part for bytes at which a walk has lost its way. */
export function unreadable(stretch: ByteSpan, what: string): Part {
  return opaque(ERROR_NODE, stretch, `no ${what} can be read here`);
}

/** Divides a payload into the bytes of an item, and what lies before and after them. */
export function payloadParts(name: string, payload: ByteSpan, item: ByteSpan | undefined): Part[] {
  const [start, end] = [Math.max(payload.start, item?.start ?? 0), Math.min(payload.end, item?.end ?? 0)];
  if (start >= end) return unlessEmpty(name, payload);
  return [
    ...unlessEmpty(name, { start: payload.start, end: start }),
    opaque(AUDIO_PART, { start, end }, count(end - start, 'byte')),
    ...unlessEmpty(name, { start: end, end: payload.end }),
  ];
}

export function blameOn(part: Part | undefined, field: string): Blame | undefined {
  return part && { part, field };
}
