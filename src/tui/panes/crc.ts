// A frame's CRCs: the verdict, what they cover, and each one in all orderings.

import { explanationWords } from '../../diagnose/crc/cause-words.js';
import type { Explanation } from '../../diagnose/crc/explanation.js';
import { coveredBits } from '../../diagnose/crc-counts.js';
import { allChecks, sbrChecks } from '../../framings/sbr-checks.js';
import type { CrcCheck, CrcStatus, Frame, Region } from '../../items/item.js';
import { orderingRows } from '../../present/ordering-rows.js';
import { paragraph, type Row, span, type Tone } from '../../present/rows.js';
import { CRC_KINDS, crcHex } from '../../read/crc-kinds.js';
import { percent } from '../../text/numbers.js';
import { sentence } from '../../text/words.js';
import { type Line, type Pane, paletteTone, type Tint, textLines } from './pane.js';

const COVERED = paletteTone(0);
const STORED = paletteTone(3);

const VERDICTS: Readonly<Record<CrcStatus, readonly [text: string, tone: Tone]>> = {
  ok: ['✓ The CRC matches.', 'green'],
  mismatch: ['✗ The CRC does not match.', 'red'],
  unverifiable: ['✗ The CRC cannot be verified.', 'red'],
  absent: ['This frame has no CRC of its own.', 'dim'],
  unchecked: ['The CRC was not checked.', 'dim'],
};

export function crcPane(frame: Frame, explanation: Explanation | undefined, width: number): Pane {
  const { crcStatus } = frame;
  const crcChecks = allChecks(frame);
  const [verdict, tone] = VERDICTS[crcStatus];
  const tints = crcChecks.flatMap(({ scope, regions, bit }): Tint[] => [
    ...regions.map((region) => ({ ...region, tone: COVERED })),
    { bit, bits: CRC_KINDS[scope].bits, tone: STORED },
  ]);
  const flipped = explanation?.cause === 'bit-error' ? { bit: explanation.bit, bits: 1 } : undefined;
  if (flipped) tints.push({ ...flipped, tone: 'red' });
  const cause = explanation ? paragraph(explanationWords(explanation), width, 0, 'bold') : [];
  const lines = [
    ...textLines('cause', cause).map((line) => ({ ...line, ...(flipped && { field: flipped }) })),
    ...textLines(
      'reason',
      reason(frame).flatMap((text) => paragraph(text, width)),
    ),
    ...textLines('map', tints.length ? mapRows(tints, 8 * frame.length, width) : []),
    ...crcChecks.flatMap((check, index) => checkLines(check, checkName(crcChecks, index), width)),
  ];
  const sbr = sbrChecks(frame);
  const isSbrSound = sbr.every(({ stored, computed }) => stored === computed);
  const sbrVerdict = isSbrSound
    ? span('✓ The SBR CRC matches.', 'bold', 'green')
    : span('✗ The SBR CRC does not match.', 'bold', 'red');
  return { top: [[span(verdict, 'bold', tone)], ...(sbr.length ? [[sbrVerdict]] : [])], lines, tints };
}

function reason({ crcStatus, crcChecks, problems, length }: Frame): string[] {
  if (crcStatus === 'absent') return ['Damage shows only where it breaks the syntax.'];
  if (crcStatus !== 'ok')
    return problems.filter(({ code }) => !code.includes('crc')).map(({ message }) => sentence(message));
  const share = coveredBits(crcChecks) / (8 * length);
  return [
    share < 1 ? `It covers ${percent(share)} of the frame, and vouches for no more.` : 'It covers the whole frame.',
  ];
}

/** The frame from left to right. A cell shows whatever it holds any bit of. */
function mapRows(tints: readonly Tint[], frameBits: number, width: number): Row[] {
  const cells = Array.from({ length: width }, (_, cell) => {
    const [from, to] = [(cell * frameBits) / width, ((cell + 1) * frameBits) / width];
    const tint = tints.findLast(({ bit, bits }) => bit < to && bit + bits > from);
    return tint ? span(tint.tone === 'red' ? '✗' : tint.tone === STORED ? '▓' : '█', tint.tone) : span('·', 'dim');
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
