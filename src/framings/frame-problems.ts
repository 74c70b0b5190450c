// This file finds the problems of a frame that do not depend on its framing.

import type { Block } from '../aac/block.js';
import { channelCount } from '../aac/channels.js';
import type { AudioConfig } from '../aac/config.js';
import { checkLayout } from '../aac/element-layout.js';
import { addQuirk, excuses, type Quirk, type QuirkKind } from '../aac/quirk.js';
import { opaqueBytes } from '../aac/syntax/opaque-bytes.js';
import type { BitReader } from '../bits/bit-reader.js';
import { areZeros } from '../bits/bytes.js';
import type { CrcCheck, CrcStatus, FrameContext, HabitCode, Problem } from '../items/item.js';
import { hex } from '../text/numbers.js';
import { count } from '../text/words.js';
import { sbrProblem } from './sbr-checks.js';

/** More bytes than these after a block are never taken for a habit. */
const MAX_TRAILING_BYTES = 16;

/** A quirk without a code is no fault at all once it is excused. */
const HABIT_CODE: Readonly<Partial<Record<QuirkKind, HabitCode>>> = {
  'reserved-bit': 'encoder-habit',
  'tns-order': 'encoder-habit',
  elements: 'unusual-elements',
  'trailing-bytes': 'trailing-bytes',
  'stray-bits': 'stray-bits',
};

/**
 * Reads on to the reader's end, where the payload must end too. Zeros there are padding, a few other bytes are a quirk
 * of the `last` block, and all else is a fault.
 */
export function endPayload(bits: BitReader, last: Block | undefined): Problem | undefined {
  const [bit, spare] = [bits.position, bits.remaining >>> 3];
  if (spare === 0) return undefined;
  if (areZeros(bits.bytes, bit, spare)) {
    bits.skip('padding', bits.remaining);
    return { code: 'padding', message: `${count(spare, 'zero byte')} after END`, bit };
  }
  const message = `END comes ${count(spare, 'byte')} before the frame's end`;
  if (last && spare <= MAX_TRAILING_BYTES) {
    addQuirk(last, { kind: 'trailing-bytes', message, bit });
    opaqueBytes(bits, 'trailing_bytes', spare);
  } else bits.fail(message, bit);
  return undefined;
}

/** Returns the problems of a payload. The reader must stand after the last block. */
export function payloadProblems(
  bits: BitReader,
  config: AudioConfig,
  blocks: readonly Block[],
  context: FrameContext,
): Problem[] {
  const padding = endPayload(bits, blocks.at(-1));
  const problems = padding ? [padding] : [];
  for (const block of blocks) {
    if (context.provenLayout && !block.fault)
      checkLayout(block, { channelConfiguration: 0, program: context.provenLayout });
    if (context.provenLayout && block.program && !block.quirks)
      addQuirk(block, {
        kind: 'elements',
        message: 'the block holds a PCE that is not that of the stream',
        bit: block.start,
      });
    if (!block.quirks) continue;
    for (const quirk of block.quirks) {
      const isHabit = context.habits?.some((habit) => excuses(habit, quirk));
      const problem = isHabit ? habitProblem(quirk) : channelProblem(quirk, block, config, context);
      if (!problem && !isHabit) bits.fail(quirk.message, quirk.bit);
      if (problem && !problems.some(({ code }) => code === problem.code)) problems.push(problem);
    }
  }
  if (bits.fault)
    return [{ code: 'damaged-frame', message: bits.fault.message, bit: bits.fault.bit, bitRole: 'parse-stop' }];

  const sbr = sbrProblem(blocks);
  if (sbr) problems.push(sbr);
  return problems;
}

function habitProblem({ kind, message, bit }: Quirk): Problem | undefined {
  const code = HABIT_CODE[kind];
  return code && { code, message, bit };
}

/** Returns undefined if the quirk is damage. */
function channelProblem(
  { kind }: Quirk,
  block: Block,
  config: AudioConfig,
  context: FrameContext,
): Problem | undefined {
  const declared = channelCount(config.channelConfiguration);
  if (kind !== 'elements' || !declared || declared === block.channels || context.provenLayout) return undefined;
  return {
    code: 'wrong-channel-config',
    message: `the header says ${count(declared, 'channel')}, but the elements hold ${block.channels}`,
  };
}

/** Returns the frame's CRC status, and adds a mismatch to `problems`. */
export function crcStatusOf(checks: readonly CrcCheck[], problems: Problem[]): CrcStatus {
  if (checks.length === 0) return 'absent';
  if (problems[0]?.code === 'damaged-frame') return 'unverifiable';
  const wrong = checks.find(({ stored, computed }) => stored !== computed);
  if (!wrong) return 'ok';
  addCrcMismatch(problems, wrong);
  return 'mismatch';
}

/** What reads as SBR data in a frame whose CRC fails may be noise, so the mismatch takes the place of its faults. */
export function addCrcMismatch(problems: Problem[], { stored, computed = 0, bit }: CrcCheck): void {
  const sbrAt = problems.findIndex(({ code }) => code === 'sbr-crc-mismatch' || code === 'damaged-sbr');
  if (sbrAt >= 0) problems.splice(sbrAt, 1);
  problems.push({
    code: 'crc-mismatch',
    message: `stored ${hex(stored, 4)}, computed ${hex(computed, 4)}`,
    bit,
    bitRole: 'stored-crc',
  });
}
