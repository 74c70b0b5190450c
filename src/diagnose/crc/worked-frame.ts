// One frame's CRCs step by step, for someone who is debugging a writer.
import { ORDERINGS, type Ordering, reorder } from '../../crc/orderings.js';
import { adtsCrc } from '../../stream/adts/crc.js';
import type { CrcCheck, CrcStatus, Frame, Region } from '../../stream/items.js';
import { hex, hexBytes } from '../../text/numbers.js';
import { type CrcCheckRecord, checkRecord } from '../frame-record.js';
import { regionMessage } from './coverage.js';

export interface WorkedRegion extends Region {
  /** The bits fed in, padding included. Zeros fill up the last byte, and are not fed. */
  hex: string;
  /** After this region. */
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

export function workedFrame({ index, offset, length, crcStatus, crcChecks, bytes }: Frame): WorkedFrame {
  return {
    frame: index,
    offset,
    length,
    status: crcStatus,
    checks: crcChecks.map((check) => workedCheck(bytes, check)),
  };
}

function workedCheck(bytes: Uint8Array, check: CrcCheck): WorkedCheck {
  const { regions, computed } = check;
  return {
    ...checkRecord(check),
    regions: regions.map((region, at) => ({
      ...region,
      hex: hexBytes(regionMessage(bytes, [region]).bytes),
      register: hex(adtsCrc(bytes, regions.slice(0, at + 1)), 4),
    })),
    orderings:
      computed === undefined
        ? []
        : ORDERINGS.map((ordering) => ({ ordering, hex: hex(reorder(computed, ordering), 4) })),
  };
}
