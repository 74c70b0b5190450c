import { firstWhere } from '../../../bits/column.js';
import { MAX_UNIT_BYTES } from '../prover.js';
import { NOWHERE } from '../samples.js';
import type { Leftovers } from './search.js';
import { endOf, type Find, REST, type Slot, type Stretch, shiftOf } from './slot.js';

// The search leaves blocks that no row of sizes vouches for. This file gives them to the slots that lack one, unless they lie
// where a sound index has left audio out.

/** Returns the blocks that belong to no slot, and lie where the index lists nothing. */
export function matchBlocks(stretches: readonly Stretch[], { blocks, holes }: Leftovers, isSound: boolean): Find[] {
  const holeStarts = new Set(holes.map(({ offset }) => offset));
  const open = stretches.flatMap(({ slots }) => slots);
  const unlisted: Find[] = [];
  const rests = stretches.map((stretch) => {
    const { from, to, slots, boxes } = stretch;
    const start = firstWhere(blocks.length, (at) => (blocks[at] as Find).offset >= from);
    const own = blocks.slice(
      start,
      firstWhere(blocks.length, (at) => endOf(blocks[at] as Find) > to),
    );
    const listedEnd =
      slots.length === 0 ? from : boxes[0]?.type === REST ? (own[slots.length]?.offset ?? to) : (boxes[0]?.start ?? to);
    if (boxes.length > 0) for (const block of own) if (block.offset >= listedEnd) unlisted.push(block);
    const listed = own.filter(({ offset }) => offset < listedEnd);
    if (!isSound || !slots.every(hasLikelySize)) return listed;
    // Where stretches of the file have changed places, a block is known by its size alone.
    return listed.flatMap((block) => {
      if (!liesInListedBytes(block, stretch)) return [];
      const slot = slotOfSize(block, slots) ?? slotOfSize(block, open);
      if (slot) slot.found = block;
      // Damage may end a walk early, so a block of another size than listed must lead to something known.
      return slot || holeStarts.has(endOf(block)) ? [] : block;
    });
  });
  for (const [at, stretch] of stretches.entries()) giveInOrder(rests[at] ?? [], stretch);
  return unlisted;
}

function hasLikelySize({ size }: Slot): boolean {
  return size > 0 && size <= MAX_UNIT_BYTES;
}

function liesInListedBytes(block: Find, { before, after, slots }: Stretch): boolean {
  const [shift, later] = [shiftOf(before), shiftOf(after)];
  if (shift !== later && after) return true;
  const start = block.offset - (shift ?? 0);
  return slots.some(
    ({ offset, size }) => offset === NOWHERE || (start < offset + size && start + block.length > offset),
  );
}

function slotOfSize({ length }: Find, slots: readonly Slot[]): Slot | undefined {
  return slots.find(({ size, found }) => !found && size === length);
}

/** The blocks that follow the last sample without a break take the first slots, and the others the last. */
function giveInOrder(blocks: readonly Find[], { slots: all, from, after }: Stretch): void {
  const slots = all.filter(({ found }) => !found);
  const given = blocks.slice(0, slots.length);
  const afterBreak = given.findIndex(({ offset }, at) => offset !== (at ? endOf(given[at - 1] as Find) : from));
  for (const [at, block] of given.entries()) {
    const isLate = after && afterBreak >= 0 && at >= afterBreak;
    (slots[isLate ? slots.length - given.length + at : at] as Slot).found = block;
  }
}
