import { ERROR_NODE, type SyntaxNode } from '../../bits/field-tree.js';
import type { RandomAccess } from '../../items/source.js';
import type { TransportEvent } from '../../items/transport-event.js';

// A container describes itself as a tree of parts. A part is a node like those of a frame, but its bits count from the
// file's first, and what lies inside it is read only when it is opened.

export interface Part extends Omit<SyntaxNode, 'children'> {
  parts?: () => Iterable<Part>;
  /** The part is media, a long table or a header of little interest. It starts closed, and a printed outline leaves it so. */
  isBulk?: boolean;
}

/** The bytes of a span lie from `start` to before `end`. */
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
  /** Returns the layers around one byte. `audio` lists the pieces of the frame that it belongs to, if there is one. */
  around(offset: number, audio: readonly ByteSpan[]): Part[];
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

/** Returns no part for a span without bytes. */
export function unlessEmpty(name: string, span: ByteSpan, meaning?: string): Part[] {
  return span.end > span.start ? [opaque(name, span, meaning)] : [];
}

export function partGroup(name: string, span: ByteSpan, parts: () => Iterable<Part>, meaning?: string): Part {
  return { ...opaque(name, span, meaning), parts };
}

export function bulk(part: Part): Part {
  return { ...part, isBulk: true };
}

/** Returns the part for bytes at which a walk has lost its way. */
export function unreadable(span: ByteSpan, what: string): Part {
  return opaque(ERROR_NODE, span, `no ${what} can be read here`);
}

export function audioPart(piece: ByteSpan): Part {
  return opaque(AUDIO_PART, piece, 'this frame');
}

/** Divides a payload into the pieces of a frame that lie in it, and the other bytes, which get this name. */
export function payloadParts(name: string, payload: ByteSpan, audio: readonly ByteSpan[]): Part[] {
  const parts: Part[] = [];
  let reached = payload.start;
  for (const piece of audio) {
    const [start, end] = [Math.max(reached, piece.start), Math.min(payload.end, piece.end)];
    if (start >= end) continue;
    parts.push(...unlessEmpty(name, { start: reached, end: start }), audioPart({ start, end }));
    reached = end;
  }
  return [...parts, ...unlessEmpty(name, { start: reached, end: payload.end })];
}

export function blameOn(part: Part | undefined, field: string): Blame | undefined {
  return part && { part, field };
}
