import type { CrcCheck } from '../../items/item.js';
import { rounded } from '../../text/numbers.js';
import type { Check } from '../check.js';

const STORED_BITS = 16;

/** Counts the frames by the status of their CRC, and the SBR payloads by that of theirs. */
export function checkCrcs(): Check {
  const frames = { ok: 0, mismatch: 0, unverifiable: 0, absent: 0, unchecked: 0 };
  const payloads = { ok: 0, mismatch: 0 };
  let [covered, verified] = [0, 0];
  return {
    addFrame({ crcStatus, crcChecks, bytes, blocks }) {
      if (blocks?.[0]?.sbr && crcStatus !== 'unverifiable' && crcStatus !== 'mismatch') {
        for (const { sbr = [] } of blocks)
          for (const { crc } of sbr) if (crc) payloads[crc.stored === crc.computed ? 'ok' : 'mismatch']++;
      }
      frames[crcStatus]++;
      if (crcStatus !== 'ok' && crcStatus !== 'mismatch') return;
      covered += coveredBits(crcChecks);
      verified += 8 * bytes.length;
    },
    report({ facts }) {
      facts.crc = { ...frames, coveredShare: verified && rounded(covered / verified, 3) };
      facts.sbrCrc = { ...payloads };
    },
  };
}

/** Counts the bits whose damage the CRCs would show. The two windows of a short CPE overlap, and count once. */
export function coveredBits(checks: readonly CrcCheck[]): number {
  let covered = 0;
  for (const { regions } of checks) {
    let reached = 0;
    for (const { bit, bits } of regions) {
      covered += Math.max(0, bit + bits - Math.max(bit, reached));
      reached = Math.max(reached, bit + bits);
    }
    covered += STORED_BITS;
  }
  return covered;
}
