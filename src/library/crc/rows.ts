import { ORDERINGS } from '../../crc/orderings.js';
import { modelRows } from '../../present/model-rows.js';
import { paragraph, type Row, span, table } from '../../present/rows.js';
import { hex } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import type { Calculation } from './calculation.js';
import type { CrcSearch } from './message-search.js';
import type { CrcOrderings } from './value-orderings.js';

// These rows present the results of the CRC calculators, for the commands and for the page.

type Result = Calculation['results'][number];

/** The count ends the heading, so that each result keeps the line and the columns in which a script looks for it. */
export function calculationRows(
  { byteCount, bits, results, adts }: Calculation,
  expected: number | undefined,
  width: number,
): Row[] {
  const [heading = [], ...rest] = expected === undefined ? modelRows(results) : matchRows(results, expected);
  const part = bits < 8 * byteCount ? `${count(bits, 'bit')} of ` : '';
  const notice = adts ? [[], ...paragraph(adts.message, width, 0, 'bold')] : [];
  return [[...heading, span(`  (${part}${count(byteCount, 'byte')})`)], ...rest, ...notice];
}

function matchRows(results: readonly Result[], expected: number): Row[] {
  const rank = ({ ordering }: Result): number => ORDERINGS.indexOf(ordering ?? 'normal');
  const matches = results.filter(({ ordering }) => ordering).sort((a, b) => rank(a) - rank(b));
  if (matches.length) return [[span(`${hex(expected, 4)} comes from:`, 'bold')], ...modelRows(matches)];
  const advice = 'With several messages, "aacscope crc search" finds any model.';
  return [[span(`No ordering of these gives ${hex(expected, 4)}.`, 'bold'), span(` ${advice}`)], ...modelRows(results)];
}

export function searchRows(result: CrcSearch, width: number): Row[] {
  const { adts } = result;
  const more = result.solutionCount - result.models.length;
  const list = result.models.length
    ? [[], ...modelRows(result.models), ...(more > 0 ? [[span(`and about ${more} more`, 'dim')]] : [])]
    : [];
  const notice = adts && adts.message !== result.message ? [[], ...paragraph(adts.message, width)] : [];
  return [...paragraph(result.message, width, 0, 'bold'), ...list, ...notice];
}

export function valueRows(result: CrcOrderings): Row[] {
  const rows = result.orderings.map((entry) => [
    span(entry.ordering),
    span(entry.hex, 'bold'),
    span(String(entry.decimal)),
    span(entry.binary.replace(/.{8}(?!$)/g, '$& ')),
  ]);
  return table([['ordering', 'hex', 'decimal', 'binary'].map((name) => span(name, 'dim')), ...rows], 0, [2]);
}
