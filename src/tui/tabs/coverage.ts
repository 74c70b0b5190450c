// The coverage map draws a frame as a bar: the bits that its CRCs cover, where they are stored, and where it is damaged.
import { stopBitOf } from '../../diagnose/crc/explanation.js';
import type { CrcCheck, Frame } from '../../items/item.js';
import { CRC_KINDS } from '../../read/crc-kinds.js';
import type { ColouredRange, Line } from './pane.js';
import { joinRuns, type Run } from './runs.js';

const MARKS = [
  { text: '█', tone: 'accent', label: 'covered' },
  { text: '▓', tone: 'third', label: 'CRC' },
  { text: '✗', tone: 'fault', label: 'flip' },
  { text: '!', tone: 'warning', label: 'decoding stops' },
] as const;
const NOT_COVERED = { text: '·', tone: 'quiet', label: 'not covered' } as const;

export function coverageRanges(checks: readonly CrcCheck[]): ColouredRange[] {
  return checks.flatMap(({ scope, regions, bit }): ColouredRange[] => [
    ...regions.map((region): ColouredRange => ({ ...region, tone: 'accent' })),
    { bit, bits: CRC_KINDS[scope].bits, tone: 'third' },
  ]);
}

/** Returns the bar and its legend. A cell takes the weightiest mark of which it holds even one bit. */
export function coverageLines(frame: Frame, colouredRanges: readonly ColouredRange[], width: number): Line[] {
  const frameBits = 8 * frame.length;
  const stopBit = stopBitOf(frame);
  const ranges = [...colouredRanges];
  if (stopBit !== undefined) ranges.push({ bit: Math.min(stopBit, frameBits - 1), bits: 1, tone: 'warning' });
  const cells = Array.from({ length: width }, (_, cell) => {
    const [from, to] = [(cell * frameBits) / width, ((cell + 1) * frameBits) / width];
    const inCell = ranges.filter(({ bit, bits }) => bit < to && bit + bits > from);
    const found = MARKS.filter(({ tone }) => inCell.some((range) => range.tone === tone));
    return found.find(({ tone }) => tone === 'fault') ?? found.at(-1) ?? NOT_COVERED;
  });
  const legend = [...MARKS, NOT_COVERED]
    .filter((mark) => cells.includes(mark))
    .map(({ text, tone, label }, place): Run => ({ text: `${place ? '  ' : ''}${text} ${label}`, tone }));
  return [
    { key: 'map', content: { kind: 'picture', runs: joinRuns(cells) } },
    { key: 'legend', content: { kind: 'picture', runs: legend } },
  ];
}
