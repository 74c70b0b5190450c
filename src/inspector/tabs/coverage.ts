// The coverage map shows the bits of a frame that its CRCs cover, where they are stored, and where it is damaged.
import { stopBitOf } from '../../diagnose/crc/explanation.js';
import type { CrcCheck, Frame } from '../../items/item.js';
import { CRC_KINDS } from '../../read/crc-kinds.js';
import type { ColouredRange, Coverage } from './pane.js';

export function coverageRanges(checks: readonly CrcCheck[]): ColouredRange[] {
  return checks.flatMap(({ scope, regions, bit }): ColouredRange[] => [
    ...regions.map((region): ColouredRange => ({ ...region, tone: 'accent' })),
    { bit, bits: CRC_KINDS[scope].bits, tone: 'third' },
  ]);
}

export function coverageOf(frame: Frame, colouredRanges: readonly ColouredRange[]): Coverage {
  const [frameBits, stopBit] = [8 * frame.length, stopBitOf(frame)];
  const stop: ColouredRange[] =
    stopBit === undefined ? [] : [{ bit: Math.min(stopBit, frameBits - 1), bits: 1, tone: 'warning' }];
  return { kind: 'coverage', frameBits, ranges: [...colouredRanges, ...stop] };
}
