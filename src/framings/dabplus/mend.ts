// A super frame has a fixed size, so a bad unit cannot be cut out of it. The unit stays, or gets a stand-in that fits.

import { copyOf, setBits } from '../../bits/bytes.js';
import type { GroupMending } from '../mending.js';
import { fireSyndrome } from './fire-code.js';
import { UNIT_CRC_BYTES } from './header.js';
import { CODEWORD_BYTES, writeParity } from './reed-solomon.js';
import { isOneOrdering, type SuperFrameGroup } from './super-frame.js';
import { unitCrc } from './unit.js';

export const SUPER_FRAME_MENDING: GroupMending = {
  reseal,
  rooms: ({ units }: SuperFrameGroup) => units.map(({ start, end }) => end - start - UNIT_CRC_BYTES),
  hasReorderedCrcs: ({ bytes, units }: SuperFrameGroup) =>
    units.some(({ holds }) => !holds) && isOneOrdering(bytes, units),
};

function reseal(
  { bytes: given, units }: SuperFrameGroup,
  blocks: readonly (Uint8Array | undefined)[] = [],
): Uint8Array {
  const bytes = copyOf(given);
  for (const [at, { start, end }] of units.entries()) {
    const block = blocks[at];
    if (block) bytes.fill(0, start, end).set(block.subarray(0, end - start), start);
  }
  for (const { start, end } of units) setBits(bytes, 8 * end - 16, 16, unitCrc(bytes.subarray(start, end)));
  bytes.fill(0, 0, 2);
  setBits(bytes, 0, 16, fireSyndrome(bytes));
  const stride = bytes.length / CODEWORD_BYTES;
  for (let codeword = 0; codeword < stride; codeword++) writeParity(bytes, codeword, stride);
  return bytes;
}
