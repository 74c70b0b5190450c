// This file finds the problems of a frame that do not depend on its framing.

import type { Block } from '../aac/block.js';
import { channelCount } from '../aac/channels.js';
import type { AudioConfig } from '../aac/config.js';
import type { BitReader } from '../bits/bit-reader.js';
import { allZero } from '../bits/bytes.js';
import type { CrcCheck, CrcStatus, Problem } from '../items/item.js';
import { hex } from '../text/numbers.js';
import { count } from '../text/words.js';
import { sbrProblem } from './sbr-checks.js';

/** Reads on to the reader's end, where the payload must end too. Zeros there are padding, and all else is a fault. */
export function endPayload(bits: BitReader): Problem | undefined {
  const [bit, spare] = [bits.position, bits.remaining >>> 3];
  if (spare === 0) return undefined;
  if (!allZero(bits.bytes, (bit + 7) >>> 3, bits.end >>> 3)) {
    bits.fail(`END comes ${count(spare, 'byte')} before the frame's end`, bit);
    return undefined;
  }
  bits.skip('padding', bits.remaining);
  return { code: 'padding', message: `${count(spare, 'zero byte')} after END`, bit };
}

/** Returns the problems of a payload. The reader must stand after the last block. */
export function payloadProblems(bits: BitReader, config: AudioConfig, blocks: readonly Block[]): Problem[] {
  const padding = endPayload(bits);
  const problems = padding ? [padding] : [];
  if (bits.fault)
    return [{ code: 'damaged-frame', message: bits.fault.message, bit: bits.fault.bit, bitRole: 'parse-stop' }];

  const sbr = sbrProblem(blocks);
  if (sbr) problems.push(sbr);
  const declared = channelCount(config.channelConfiguration);
  const odd = declared ? blocks.find((block) => block.channels !== declared) : undefined;
  if (odd) {
    const message = `the header says ${count(declared, 'channel')}, but the elements hold ${odd.channels}`;
    problems.push({ code: 'wrong-channel-config', message });
  }
  return problems;
}

/** Returns the frame's CRC status, and adds a mismatch to `problems`. */
export function crcStatusOf(checks: readonly CrcCheck[], problems: Problem[]): CrcStatus {
  if (checks.length === 0) return 'absent';
  if (problems[0]?.code === 'damaged-frame') return 'unverifiable';
  const wrong = checks.find(({ stored, computed }) => stored !== computed);
  if (!wrong) return 'ok';
  problems.push(crcMismatch(wrong));
  return 'mismatch';
}

export function crcMismatch({ stored, computed = 0, bit }: CrcCheck): Problem {
  return {
    code: 'crc-mismatch',
    message: `stored ${hex(stored, 4)}, computed ${hex(computed, 4)}`,
    bit,
    bitRole: 'stored-crc',
  };
}
