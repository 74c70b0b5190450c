import type { BudgetShare, Coverage, ShareName } from '../../inspector/tabs/pane.js';
import { percent } from '../../text/numbers.js';
import { joinRuns, type Run } from './runs.js';

// These functions draw a frame as a bar, with a legend under it.

const MARKS = [
  { text: '█', tone: 'accent', label: 'covered' },
  { text: '▓', tone: 'third', label: 'CRC' },
  { text: '✗', tone: 'fault', label: 'flip' },
  { text: '!', tone: 'warning', label: 'decoding stops' },
] as const;

const NOT_COVERED = { text: '·', tone: 'quiet', label: 'not covered' } as const;

const SHARE_GLYPHS: Readonly<Record<ShareName, string>> = { side: '▒', scale: '▓', spectrum: '█', SBR: '▚', fill: '░' };

/** A cell takes the weightiest mark of which it holds even one bit. */
export function coverageRows({ frameBits, ranges }: Coverage, width: number): Run[][] {
  const cells = Array.from({ length: width }, (_, cell) => {
    const [from, to] = [(cell * frameBits) / width, ((cell + 1) * frameBits) / width];
    const inCell = ranges.filter(({ bit, bits }) => bit < to && bit + bits > from);
    const found = MARKS.filter(({ tone }) => inCell.some((range) => range.tone === tone));
    return found.find(({ tone }) => tone === 'fault') ?? found.at(-1) ?? NOT_COVERED;
  });
  const legend = [...MARKS, NOT_COVERED]
    .filter((mark) => cells.includes(mark))
    .map(({ text, tone, label }, place): Run => ({ text: `${place ? '  ' : ''}${text} ${label}`, tone }));
  return [joinRuns(cells), legend];
}

export function budgetRows(shares: readonly BudgetShare[], width: number): Run[][] {
  let reached = 0;
  const bar = shares.map(({ name, share, tone }): Run => {
    const cells = Math.round((reached + share) * width) - Math.round(reached * width);
    reached += share;
    return { text: SHARE_GLYPHS[name].repeat(cells), tone };
  });
  return [
    bar,
    shares.map(({ name, share, tone }) => ({ text: `${SHARE_GLYPHS[name]} ${name} ${percent(share)} `, tone })),
  ];
}
