// This file works through one frame's CRCs step by step, for someone who is debugging a writer.

import { ORDERINGS, type Ordering, reorder } from '../../crc/orderings.js';
import { allChecks } from '../../framings/sbr-checks.js';
import type { CrcCheck, CrcStatus, Frame, Region } from '../../items/item.js';
import { CRC_KINDS, crcHex } from '../../read/crc-kinds.js';
import { type CrcCheckRecord, checkRecord } from '../../records/frame-record.js';
import { hex, hexBytes } from '../../text/numbers.js';
import { regionMessage } from './coverage.js';

export interface WorkedRegion extends Region {
  /** These are the bits that are fed in, padding included. Zeros fill up the last byte, and are not fed. */
  hex: string;
  /** This is the value of the CRC register after this region. */
  register: string;
}

export interface WorkedCheck extends CrcCheckRecord {
  regions: WorkedRegion[];
  orderings: { ordering: Ordering; hex: string }[];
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

function workedCheck(bytes: Uint8Array, check: CrcCheck): WorkedCheck {
  const { scope, regions, computed } = check;
  return {
    ...checkRecord(check),
    regions: regions.map((region, at) => ({
      ...region,
      hex: hexBytes(regionMessage(bytes, [region]).bytes),
      register: crcHex(scope, CRC_KINDS[scope].register(bytes, regions.slice(0, at + 1))),
    })),
    orderings:
      computed === undefined || scope === 'sbr'
        ? []
        : ORDERINGS.map((ordering) => ({ ordering, hex: hex(reorder(computed, ordering), 4) })),
  };
}
