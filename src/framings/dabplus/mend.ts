// A super frame has a fixed size, so a bad unit cannot be cut out of it. The unit stays, or becomes silence.

import { silentBlock } from '../../aac/silence.js';
import { copyOf, setBits } from '../../bits/bytes.js';
import type { GroupMending } from '../mending.js';
import { fireSyndrome } from './fire-code.js';
import { SUPER_FRAME_SECONDS, superFrameConfig } from './header.js';
import { CODEWORD_BYTES, writeParity } from './reed-solomon.js';
import type { SuperFrameGroup } from './super-frame.js';
import { isOneOrdering } from './super-frame.js';
import { unitCrc } from './unit.js';

export const SUPER_FRAME_MENDING: GroupMending = {
  reseal,
  hasReorderedCrcs: ({ bytes, units }: SuperFrameGroup) =>
    units.some(({ holds }) => !holds) && isOneOrdering(bytes, units),
  seconds: SUPER_FRAME_SECONDS,
};

function reseal({ bytes: given, units }: SuperFrameGroup, silence: 'none' | 'bad' | 'all'): Uint8Array {
  const silenced = units.filter(({ holds }) => silence === 'all' || (silence === 'bad' && !holds));
  const bytes = copyOf(given);
  const name = superFrameConfig(bytes[2] ?? 0).channelConfiguration === 2 ? 'CPE' : 'SCE';
  for (const { start, end } of silenced)
    bytes.fill(0, start, end).set(silentBlock([{ name, tag: 0 }]).subarray(0, end - start), start);
  for (const { start, end } of units) setBits(bytes, 8 * end - 16, 16, unitCrc(bytes.subarray(start, end)));
  bytes.fill(0, 0, 2);
  setBits(bytes, 0, 16, fireSyndrome(bytes));
  const stride = bytes.length / CODEWORD_BYTES;
  for (let codeword = 0; codeword < stride; codeword++) writeParity(bytes, codeword, stride);
  return bytes;
}
