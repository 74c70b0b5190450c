// An access unit of DAB+ is one block and its CRC.
import crc16ccitt from 'crc/calculators/crc16ccitt';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { BitReader } from '../../bits/bit-reader.js';
import { bigEndian } from '../../bits/bytes.js';
import type { FieldTree } from '../../bits/field-tree.js';
import type { CrcCheck, FrameContent, FrameContext } from '../../items/item.js';
import { hex } from '../../text/numbers.js';
import { addConfigProblem, contradiction } from '../config-claims.js';
import { addCrcMismatch, payloadProblems } from '../frame-problems.js';
import { superFrameConfig, UNIT_CRC_BYTES } from './header.js';

export interface DabContext extends FrameContext {
  /** These two hold the super frame's header, as bytes and as fields. */
  headerBytes: readonly number[];
  header: Readonly<Record<string, number>>;
}

const crcName = (value: number): string => hex(value, 4);

/** Returns the CRC-16/GENIBUS of all but the unit's last two bytes. */
export function unitCrc(unit: Uint8Array): number {
  return crc16ccitt(unit.subarray(0, -UNIT_CRC_BYTES)) ^ 0xffff;
}

export function storedCrc(unit: Uint8Array): number {
  return bigEndian(unit, unit.length - UNIT_CRC_BYTES, UNIT_CRC_BYTES);
}

/** Parses one access unit. A caller that already knows the unit's CRC passes it as `computed`. */
export function parseDabUnit(
  bytes: Uint8Array,
  context: DabContext,
  tree?: FieldTree,
  computed = unitCrc(bytes),
): FrameContent {
  const declared = superFrameConfig(context.headerBytes[2] ?? 0);
  const config = context.trueConfig ?? declared;
  const bit = 8 * Math.max(0, bytes.length - UNIT_CRC_BYTES);
  const bits = new BitReader(bytes, tree);
  const payload = bits.fork(bit);
  const blocks = [rawDataBlock(payload, config, context.sbr)];
  // Units must fill their super frame, so padding is in order here.
  const problems = payloadProblems(payload, config, blocks, context).filter(({ code }) => code !== 'padding');
  addConfigProblem(problems, contradiction(declared, config));
  const regions = [{ name: 'access unit', bit: 0, bits: bit, padding: 0 }];
  const check: CrcCheck = { scope: 'access-unit', bit, stored: bits.field('au_crc', 16, crcName), computed, regions };
  if (check.stored !== computed) addCrcMismatch(problems, check);
  const crcStatus = check.stored === computed ? 'ok' : 'mismatch';
  return {
    bytes,
    context,
    header: context.header,
    config,
    blockCount: 1,
    blocks,
    crcStatus,
    crcChecks: [check],
    problems,
  };
}
