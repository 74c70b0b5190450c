// The formats that print rows give a spectrum one row for each band.
import type { SpectrumRecord } from '../../records/spectrum-record.js';

export const SPECTRUM_COLUMNS = ['block', 'channel', 'low', 'high', 'level'].map((key) => `spectrum.${key}`);

/** A bar starts at this level, and grows by one character for each step. */
const BAR_FLOOR = -100;
const BAR_STEP = 2.5;
const INDENT = ' '.repeat(8);

/** Returns the cells under `SPECTRUM_COLUMNS`. A frame without a spectrum keeps one row, of empty cells. */
export function spectrumCells(spectrum: readonly SpectrumRecord[] | null): (number | undefined)[][] {
  if (!spectrum) return [SPECTRUM_COLUMNS.map(() => undefined)];
  return spectrum.flatMap(({ block, channel, edges, levels }) =>
    levels.map((level, band) => [block, channel, edges[band], edges[band + 1], level ?? undefined]),
  );
}

export function spectrumText(spectrum: readonly SpectrumRecord[] | null): string {
  const hasSeveralBlocks = spectrum?.some(({ block }) => block > 0) ?? false;
  const lines = spectrum?.flatMap((record) => [heading(record, hasSeveralBlocks), ...bandLines(record)]) ?? [
    'no spectrum: the payload is damaged, or of a kind that is not read',
  ];
  return lines.map((line) => `${INDENT}${line}\n`).join('');
}

function heading(record: SpectrumRecord, namesBlock: boolean): string {
  const { block, channel, element, speaker, windowSequence, level, sbrCrossover, approximate } = record;
  const name = `${namesBlock ? `block ${block}, ` : ''}channel ${channel} (${speaker ?? element})`;
  const facts = [`${name}: ${windowSequence}, ${level === null ? 'silent' : `${level.toFixed(1)} dBFS`}`];
  if (sbrCrossover !== undefined)
    facts.push(`without SBR${sbrCrossover ? `, which starts at ${sbrCrossover} Hz` : ''}`);
  if (approximate) facts.push('without prediction, gain control or coupling');
  return facts.join('; ');
}

/** The silent bands at the top are left out. */
function bandLines({ edges, levels }: SpectrumRecord): string[] {
  const hertz = (edge: number): string => String(Math.round(edges[edge] ?? 0)).padStart(5);
  return levels.slice(0, levels.findLastIndex((level) => level !== null) + 1).map((level, band) => {
    const range = `  ${hertz(band)} to ${hertz(band + 1)} Hz`;
    if (level === null) return `${range}  silent`;
    const bar = '#'.repeat(Math.max(0, Math.round((Math.min(level, 0) - BAR_FLOOR) / BAR_STEP)));
    return `${range}  ${level.toFixed(1).padStart(6)}  ${bar}`.trimEnd();
  });
}
