// A tab's first rows say what is wrong with the frame, or that its CRC matches.
import type { FrameType } from '../../aac/usac/usac-frame.js';
import { severityOf } from '../../diagnose/findings/kinds.js';
import { rootProblems } from '../../diagnose/root-problems.js';
import type { CrcStatus, Frame } from '../../items/item.js';
import { SEVERITY_MARKS } from '../../present/report-rows.js';
import { type Row, span } from '../../present/rows.js';
import type { LoadedItem } from '../model/item-store.js';
import type { ColouredRange } from './pane.js';

const MAX_PROBLEM_ROWS = 2;

const VERDICTS: Readonly<Record<CrcStatus, Row>> = {
  ok: [span('✓ The CRC matches.', 'bold', 'green')],
  mismatch: [span('✗ The CRC does not match.', 'bold', 'red')],
  unverifiable: [span('✗ The CRC cannot be verified.', 'bold', 'red')],
  absent: [span('This frame has no CRC of its own.', 'dim')],
  unchecked: [span('The CRC was not checked.', 'dim')],
};

const FRAME_TYPES: Readonly<Record<FrameType, string>> = {
  'immediate-playout': 'Independent, with pre-roll: playback can start here.',
  independent: 'Independent: a decoder can start here.',
  dependent: 'Dependent: it needs the frame before.',
};

export function frameTypeRow({ frameTypes: [type] = [] }: Frame): Row | undefined {
  return type && [span(FRAME_TYPES[type], 'dim')];
}

export function verdictRow({ crcStatus }: Frame): Row {
  return VERDICTS[crcStatus];
}

export function problemRows({ item, explanation }: LoadedItem): Row[] {
  // The report lists a fault under its root cause alone, but the frame's own row must show what is wrong with it.
  const problems = item.kind === 'frame' ? rootProblems({ ...item, causedBy: undefined }, explanation) : [];
  return problems.slice(0, MAX_PROBLEM_ROWS).map(({ code, detail }) => {
    const { mark, style } = SEVERITY_MARKS[severityOf(code)];
    return [span(`${mark} ${code}: `, 'bold', style), span(detail ?? '')];
  });
}

export function flippedBitOf({ explanation }: LoadedItem): number | undefined {
  return explanation?.cause === 'bit-error' ? explanation.bit : undefined;
}

/** Returns the flipped bit as a range that colours the hex dump, or no range. */
export function flipRanges(loaded: LoadedItem): ColouredRange[] {
  const bit = flippedBitOf(loaded);
  return bit === undefined ? [] : [{ bit, bits: 1, tone: 'fault' }];
}
