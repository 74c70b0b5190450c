// This file says whether a repair can keep a file's container, which it can only if no byte has to move.

import type { FindingCode } from '../items/finding-code.js';
import { containerOf } from '../read/formats.js';
import type { StreamInfo } from '../read/info.js';
import { severityOf } from './findings/kinds.js';
import type { Finding } from './report.js';

/** These errors are cured by overwriting bytes, or are left in by any repair. */
const IN_PLACE_CODES: readonly FindingCode[] = ['damaged-frame', 'wrong-offsets', 'sbr-crc-mismatch'];

/** Says why the file cannot be mended where it lies, or returns undefined if its findings allow that. */
export function inPlaceObstacle(
  info: StreamInfo,
  tallies: ReadonlyMap<FindingCode, Pick<Finding, 'count' | 'locations'>>,
): string | undefined {
  const container = containerOf(info);
  if (!container?.indexPatches) return `that can be done only for MP4, and this is ${container?.name ?? 'none'}`;
  const other = [...tallies.keys()].find((code) => severityOf(code) === 'error' && !IN_PLACE_CODES.includes(code));
  if (other) return `${other} is not cured by overwriting samples or offsets`;
  if (info.wrappers.length > 0) return 'the input is not the MP4 file itself';
  const shifts = tallies.get('wrong-offsets');
  if (shifts && info.container?.isFragmented) return 'the offsets that are wrong are those of fragments';
  const isUniform = !shifts || (shifts.count === 1 && shifts.locations[0]?.frame === 0);
  return isUniform ? undefined : 'bytes were gained or lost among the samples';
}
