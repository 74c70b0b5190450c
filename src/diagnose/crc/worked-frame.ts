// This file works through one frame's CRCs step by step, for someone who is debugging a writer.

import { ORDERINGS, type Ordering, reorder } from '../../crc/orderings.js';
import { allChecks } from '../../framings/sbr-checks.js';
import type { CrcCheck, CrcStatus, Frame, Region } from '../../items/item.js';
import { CRC_KINDS, crcHex } from '../../read/crc-kinds.js';
import { type CrcCheckRecord, checkRecord } from '../../records/frame-record.js';
import { hex, hexBytes } from '../../text/numbers.js';
import { messageOfFeed } from './recipes/procedure.js';

export interface WorkedRegion extends Region {
  /** These are the bits that are fed in, padding included. Zeros fill up the last byte, and are not fed. */
  hex: string;
  /** This is the value of the CRC register after this region. */
  register: string;
}

export interface WorkedCheck extends CrcCheckRecord {
  regions: WorkedRegion[];
  orderings: { ordering: Ordering; hex: string }[];
  /** In a CRC that fails, the register equals the stored value after so many bits of the region of this number. */
  storedAfter?: { region: number; bits: number };
}

export interface WorkedFrame {
  frame: number;
  offset: number;
  length: number;
  status: CrcStatus;
  checks: WorkedCheck[];
}

export function workedFrame(frame: Frame): WorkedFrame {
  const { index, offset, length, crcStatus, bytes } = frame;
  return {
    frame: index,
    offset,
    length,
    status: crcStatus,
    checks: allChecks(frame).map((check) => workedCheck(bytes, check)),
  };
}

/** A muxer that stops early stores a register from along the way. The end of a region is the likeliest place. */
function placeOfStored(bytes: Uint8Array, { scope, regions, stored }: CrcCheck): WorkedCheck['storedAfter'] {
  const { register, isBitwise } = CRC_KINDS[scope];
  const ends = regions.map(({ bits, padding }, region) => ({ region, bits: bits + padding }));
  const within = ends.flatMap(({ region, bits }) =>
    Array.from({ length: bits - 1 }, (_, at) => ({ region, bits: at + 1 })),
  );
  return [...ends, ...(isBitwise ? within : [])].find(({ region, bits: fed }) => {
    const last = regions[region] as Region;
    const bits = Math.min(fed, last.bits);
    return register(bytes, [...regions.slice(0, region), { ...last, bits, padding: fed - bits }]) === stored;
  });
}

export function workedCheck(bytes: Uint8Array, check: CrcCheck): WorkedCheck {
  const { scope, regions, computed } = check;
  const storedAfter = computed === check.stored ? undefined : placeOfStored(bytes, check);
  return {
    ...(storedAfter && { storedAfter }),
    ...checkRecord(check),
    regions: regions.map((region, at) => ({
      ...region,
      hex: hexBytes(messageOfFeed({ bytes, regions: [region] }).bytes),
      register: crcHex(scope, CRC_KINDS[scope].register(bytes, regions.slice(0, at + 1))),
    })),
    orderings:
      computed === undefined || scope === 'sbr'
        ? []
        : ORDERINGS.map((ordering) => ({ ordering, hex: hex(reorder(computed, ordering), 4) })),
  };
}
