// This file builds the result of `aacscope crc`.

import { matchingOrdering } from '../../crc/orderings.js';
import type { Frame } from '../../items/item.js';
import { offsetOfByte } from '../../items/positions.js';
import type { Source } from '../../items/source.js';
import { open } from '../../read/open.js';
import type { Task } from '../../read/task.js';
import { AacscopeError } from '../../text/error.js';
import { hex } from '../../text/numbers.js';
import { diagnose, type ReportOptions } from '../diagnosis.js';
import { type CrcCounts, listLimit, type Report, SCHEMA_VERSION } from '../report.js';
import { insertByFrame } from '../tally.js';
import type { Cause, Mismatch } from './causes.js';
import { type Explanation, isSuspect, stopBitOf } from './explanation.js';
import { neighboursOf } from './suspect.js';

export interface CrcReport {
  schemaVersion: typeof SCHEMA_VERSION;
  input: string;
  /** This says how the input was read, if it is text that spells bytes. */
  textForm?: string;
  crc: CrcCounts;
  sbrCrc: Report['sbrCrc'];
  causes: Cause[];
  mismatchCount: number;
  mismatches: Mismatch[];
  sbrMismatches: { frame: number; offset: number }[];
}

export async function explainSource(
  source: Source,
  task: Task,
  options: ReportOptions,
): Promise<{ result: CrcReport; report: Report }> {
  const mismatches: Mismatch[] = [];
  const diagnosis = diagnose(open(source, task), options, {
    addExplained: (frame, explanation) =>
      insertByFrame(mismatches, listLimit(options.all), frame.index, () => mismatchOf(frame, explanation)),
  });
  const report = await diagnosis.finish();
  const { input, textForm, crc, sbrCrc } = report;
  const sbrPlaces = report.findings.find(({ code }) => code === 'sbr-crc-mismatch')?.locations ?? [];
  const mismatchCount = crc.mismatch + crc.unverifiable;
  return {
    result: {
      schemaVersion: SCHEMA_VERSION,
      input,
      ...(textForm && { textForm }),
      crc,
      sbrCrc,
      causes: diagnosis.crc.causes(),
      mismatchCount,
      mismatches,
      sbrMismatches: sbrPlaces.map(({ frame, offset }) => ({ frame, offset })),
    },
    report,
  };
}

/**
 * Returns one frame, and an explanation if its CRC does not verify. The explanation needs the whole stream to be read.
 */
export async function explainFrame(
  source: Source,
  task: Task,
  index: number,
): Promise<{ frame: Frame; report: Report; explanation?: Explanation }> {
  const near = new Map<number, Frame>();
  const addFrame = (frame: Frame): void => {
    if (Math.abs(frame.index - index) <= 1) near.set(frame.index - index, frame);
  };
  const diagnosis = diagnose(open(source, task), {}, { addFrame });
  const report = await diagnosis.finish();
  const frame = near.get(0);
  if (!frame)
    throw new AacscopeError('usage', `There is no frame ${index}: the frames are 0 to ${report.frameCount - 1}.`);
  if (!isSuspect(frame)) return { frame, report };
  return { frame, report, explanation: diagnosis.crc.explain(frame, neighboursOf(near.get(-1), near.get(1)), true) };
}

function mismatchOf(frame: Frame, explanation: Explanation): Mismatch {
  const { index, offset, crcChecks, crcStatus } = frame;
  const wrong = crcChecks.find(({ stored, computed }) => stored !== computed);
  const check = wrong ?? crcChecks[0];
  const computed = crcStatus === 'mismatch' ? check?.computed : undefined;
  const stopBit = stopBitOf(frame);
  const mismatch: Mismatch = {
    frame: index,
    offset,
    stored: check ? hex(check.stored, 4) : null,
    computed: computed === undefined ? null : hex(computed, 4),
    cause: explanation.cause,
    ...(stopBit !== undefined && { stopBit }),
  };
  const ordering = check && computed !== undefined && matchingOrdering(computed, check.stored);
  if (explanation.cause !== 'bit-error') return { ...mismatch, ...(ordering && { ordering }) };
  return { ...mismatch, ...bitPlace(frame, explanation) };
}

export function bitPlace(
  frame: Frame,
  { bit, field }: { bit: number; field: string },
): Pick<Mismatch, 'bit' | 'byteOffset' | 'field'> {
  return { bit, byteOffset: offsetOfByte(frame, bit >>> 3), field };
}
