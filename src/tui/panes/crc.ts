// The CRC tab shows the verdict on a frame's CRCs, the bits that they cover, and each value in every bit ordering.

import { explanationWords, stopWords } from '../../diagnose/crc/cause-words.js';
import type { Explanation } from '../../diagnose/crc/explanation.js';
import { coveredBits } from '../../diagnose/crc-counts.js';
import { allChecks, sbrChecks } from '../../framings/sbr-checks.js';
import type { CrcCheck, CrcStatus, Frame, Region } from '../../items/item.js';
import { orderingRows } from '../../present/ordering-rows.js';
import { paragraph, type Row, span, type TextStyle } from '../../present/rows.js';
import { CRC_KINDS, crcHex } from '../../read/crc-kinds.js';
import { percent } from '../../text/numbers.js';
import { sentence } from '../../text/words.js';
import { type ColouredRange, type Line, type Pane, paletteColour, textLines } from './pane.js';

const COVERED = paletteColour(0);
const STORED = paletteColour(3);

const VERDICTS: Readonly<Record<CrcStatus, readonly [text: string, style: TextStyle]>> = {
  ok: ['✓ The CRC matches.', 'green'],
  mismatch: ['✗ The CRC does not match.', 'red'],
  unverifiable: ['✗ The CRC cannot be verified.', 'red'],
  absent: ['This frame has no CRC of its own.', 'dim'],
  unchecked: ['The CRC was not checked.', 'dim'],
};

export function crcPane(frame: Frame, explanation: Explanation | undefined, width: number): Pane {
  const { crcStatus } = frame;
  const crcChecks = allChecks(frame);
  const [verdict, style] = VERDICTS[crcStatus];
  const colouredRanges = crcChecks.flatMap(({ scope, regions, bit }): ColouredRange[] => [
    ...regions.map((region) => ({ ...region, style: COVERED })),
    { bit, bits: CRC_KINDS[scope].bits, style: STORED },
  ]);
  const flipped = explanation?.cause === 'bit-error' ? { bit: explanation.bit, bits: 1 } : undefined;
  if (flipped) colouredRanges.push({ ...flipped, style: 'red' });
  const cause = explanation ? paragraph(explanationWords(explanation), width, 0, 'bold') : [];
  const lines = [
    ...textLines('cause', cause).map((line) => ({ ...line, ...(flipped && { field: flipped }) })),
    ...textLines(
      'reason',
      reason(frame, explanation).flatMap((text) => paragraph(text, width)),
    ),
    ...textLines('map', colouredRanges.length ? mapRows(colouredRanges, 8 * frame.length, width) : []),
    ...crcChecks.flatMap((check, index) => checkLines(check, checkName(crcChecks, index), width)),
  ];
  const sbr = sbrChecks(frame);
  const sbrCrcsMatch = sbr.every(({ stored, computed }) => stored === computed);
  const sbrVerdict = sbrCrcsMatch
    ? span('✓ The SBR CRC matches.', 'bold', 'green')
    : span('✗ The SBR CRC does not match.', 'bold', 'red');
  return { top: [[span(verdict, 'bold', style)], ...(sbr.length ? [[sbrVerdict]] : [])], lines, colouredRanges };
}

function reason({ crcStatus, crcChecks, problems, length }: Frame, explanation: Explanation | undefined): string[] {
  if (crcStatus === 'absent') return ['Damage shows only where it breaks the syntax.'];
  if (crcStatus !== 'ok')
    return problems
      .filter(({ code }) => !code.includes('crc'))
      .map((problem) =>
        problem.bitRole === 'parse-stop' ? stopWords(problem, explanation) : sentence(problem.message),
      );
  const share = coveredBits(crcChecks) / (8 * length);
  return [
    share < 1 ? `It covers ${percent(share)} of the frame, and vouches for no more.` : 'It covers the whole frame.',
  ];
}

/**
 * Draws the CRC's coverage of the frame as a bar. A cell takes a range's colour if it holds even one bit of that range.
 */
function mapRows(colouredRanges: readonly ColouredRange[], frameBits: number, width: number): Row[] {
  const cells = Array.from({ length: width }, (_, cell) => {
    const [from, to] = [(cell * frameBits) / width, ((cell + 1) * frameBits) / width];
    const coloured = colouredRanges.findLast(({ bit, bits }) => bit < to && bit + bits > from);
    return coloured
      ? span(coloured.style === 'red' ? '✗' : coloured.style === STORED ? '▓' : '█', coloured.style)
      : span('·', 'dim');
  });
  return [cells, [span('█ covered  ', COVERED), span('▓ stored CRC  ', STORED), span('· not covered', 'dim')]];
}

function checkName(checks: readonly CrcCheck[], index: number): string {
  const scope = checks[index]?.scope ?? 'frame';
  const name = scope === 'sbr' ? 'SBR' : sentence(scope.replace('-', ' ')).slice(0, -1);
  const like = (among: readonly CrcCheck[]): number => among.filter((check) => check.scope === scope).length;
  return like(checks) > 1 ? `${name} ${like(checks.slice(0, index))}` : name;
}

function checkLines({ scope, bit, stored, computed, regions }: CrcCheck, name: string, width: number): Line[] {
  const result = computed === undefined ? 'not computed' : `computed ${crcHex(scope, computed)}`;
  const mark = computed === stored ? span(' ✓', 'green') : span(' ✗', 'red');
  const title = [span(`${name}: `, 'bold'), span(`stored ${crcHex(scope, stored)}`, STORED), span(`, ${result}`), mark];
  return [
    { key: `${name} gap`, row: [] },
    { key: name, row: title, field: { bit, bits: CRC_KINDS[scope].bits } },
    ...textLines(
      `${name}/ordering`,
      computed === undefined || scope === 'sbr' ? [] : orderingRows(computed, stored, width),
    ),
    ...regions.map((region, index) => ({ key: `${name}/region ${index}`, row: regionRow(region), field: region })),
  ];
}

function regionRow({ name, bit, bits, padding }: Region): Row {
  const extent = `bit ${String(bit).padEnd(5)} ${String(bits).padStart(3)} bits${padding ? ` + ${padding} zeros` : ''}`;
  return [span(`█ ${name.padEnd(19)}`, COVERED), span(extent)];
}
