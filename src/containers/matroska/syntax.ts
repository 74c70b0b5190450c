// This file sees a Matroska file as one flat chain of elements. A Segment or a Cluster is only its header in that chain,
// so that it makes no difference whether its size is known, unknown or wrong.
import { EVIDENCE, type RecordSyntax } from '../records.js';
import { blockHeader } from './block.js';
import { childOf, type Element, elementAt, ID, idAt, MAX_VINT_BYTES, vintLength } from './ebml.js';

/** What an element is to the chain decides how it is checked. */
type Role = 'entered' | 'top-level' | 'number' | 'filler' | 'block' | 'group';

const withRole = (role: Role, ...ids: number[]): [number, Role][] => ids.map((id) => [id, role]);

const ROLES = new Map([
  ...withRole('entered', ID.Segment, ID.Cluster),
  ...withRole('top-level', ID.EBML, ID.SeekHead, ID.Info, ID.Tracks, ID.Cues, ID.Attachments, ID.Chapters, ID.Tags),
  ...withRole('number', ID.Timestamp, ID.Position, ID.PrevSize, ID.CRC32),
  ...withRole('filler', ID.Void, ID.SilentTracks),
  ...withRole('block', ID.SimpleBlock),
  ...withRole('group', ID.BlockGroup),
]);

/** A BlockGroup that does not open with its Block opens with one of these. */
const BESIDE_BLOCK: readonly number[] = [
  ID.CRC32,
  ID.Void,
  ID.BlockAdditions,
  ID.BlockDuration,
  ID.ReferencePriority,
  ID.ReferenceBlock,
  ID.CodecState,
  ID.DiscardPadding,
];

export function isTopLevelId(id: number): boolean {
  return ROLES.get(id) === 'top-level';
}

/** `hasTrack` says whether the file has a track of this number, which tells a block from a lookalike. */
export function matroskaSyntax(hasTrack: (number: number) => boolean): RecordSyntax {
  const isBlock = (bytes: Uint8Array, block: Element | undefined): boolean =>
    block !== undefined && hasTrack(blockHeader(bytes, block)?.trackNumber ?? 0);

  const fitsRole = (bytes: Uint8Array, element: Element, role: Role): boolean => {
    if (role === 'number') return element.end - element.body <= MAX_VINT_BYTES;
    // The input may end before the first byte of the body shows what it is.
    if (element.body >= bytes.length) return true;
    if (role === 'block') return isBlock(bytes, element);
    if (role !== 'group') return true;
    const first = idAt(bytes, element.body);
    return first === ID.Block || BESIDE_BLOCK.includes(first);
  };

  return {
    lengthAt(bytes, at) {
      const role = ROLES.get(idAt(bytes, at));
      const element = role && elementAt(bytes, at);
      if (!role || !element) return endsInId(bytes, at) ? bytes.length - at + 1 : 0;
      if (role === 'entered') return element.body - at;
      return Number.isFinite(element.end) && fitsRole(bytes, element, role) ? element.end - at : 0;
    },
    evidenceAt(bytes, at) {
      const role = ROLES.get(idAt(bytes, at));
      if (role === 'number' || role === 'filler') return EVIDENCE.none;
      const isSign = role !== 'group' || isBlock(bytes, childOf(bytes, elementAt(bytes, at), ID.Block));
      return isSign ? EVIDENCE.sign : EVIDENCE.none;
    },
  };
}

/** Says whether the bytes end inside or just after what may be the ID of an element of the chain. */
function endsInId(bytes: Uint8Array, at: number): boolean {
  const length = vintLength(bytes, at);
  if (at + length < bytes.length) return false;
  const scale = 256 ** (at + length - bytes.length);
  return [...ROLES.keys()].some((id) => Math.floor(id / scale) * scale === idAt(bytes, at));
}
