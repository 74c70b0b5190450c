import { copyOf } from '../../bits/bytes.js';
import { childOf, childrenOf, type Element, elementAt, ID, unsignedOf } from './ebml.js';

// An editor that finds no room for the Tracks moves them to the end of the file, and leaves their place in the SeekHead.

/** An entry may lead to a second SeekHead. */
const MAX_HOPS = 2;
const ELEMENT_HEADER_BYTES = 12;
const MAX_ELEMENT_BYTES = 1024 * 1024;

/** Returns the SeekHead of a file whose Tracks do not come before its clusters, and the `base` that its positions count from. */
export function seekHeadIn(head: Uint8Array): { base: number; seekHead: Element } | undefined {
  const segment = elementAt(head, elementAt(head, 0)?.end ?? 0);
  if (segment?.id !== ID.Segment) return undefined;
  let seekHead: Element | undefined;
  for (const child of childrenOf(head, { ...segment, end: Number.POSITIVE_INFINITY })) {
    // Tracks in their usual place need no seeking.
    if (child.id === ID.Tracks) return undefined;
    if (child.id === ID.Cluster) break;
    if (child.id === ID.SeekHead) seekHead ??= child;
  }
  return seekHead && { base: segment.body, seekHead };
}

/** Returns the Tracks element that a SeekHead leads to, with its position. `read` gives bytes by their position in the head. */
export function soughtTracks(
  head: Uint8Array,
  { base, seekHead }: { base: number; seekHead: Element },
  read: (position: number, length: number) => Uint8Array,
): { bytes: Uint8Array; position: number } | undefined {
  let [bytes, list] = [head, seekHead];
  for (let hop = 0; hop < MAX_HOPS; hop++) {
    const found = positionOf(bytes, list, ID.Tracks) ?? positionOf(bytes, list, ID.SeekHead);
    if (found === undefined) break;
    const element = elementAt(read(base + found, ELEMENT_HEADER_BYTES), 0);
    if (!element || element.end > MAX_ELEMENT_BYTES) break;
    [bytes, list] = [read(base + found, element.end), element];
    if (element.id === ID.Tracks) return { bytes: copyOf(bytes), position: base + found };
  }
  return undefined;
}

function positionOf(bytes: Uint8Array, seekHead: Element, id: number): number | undefined {
  const seek = [...childrenOf(bytes, seekHead)].find(
    (entry) => unsignedOf(bytes, childOf(bytes, entry, ID.SeekID)) === id,
  );
  return unsignedOf(bytes, childOf(bytes, seek, ID.SeekPosition));
}
