// A chart shows one channel's level over frequency, with the codebook and the tool of each band beneath.
import { levelBetween } from '../../aac/spectrum/levels.js';
import type { Band, BandTool } from '../../aac/spectrum/spectrum.js';
import { edgesOf, shareOf, ticksOf } from '../../inspector/model/frequency-scale.js';
import { topFrequency } from '../../inspector/model/spectra.js';
import type { Tone } from '../../inspector/tabs/pane.js';
import type { NamedChannel } from '../../inspector/tabs/spectrum-figure.js';
import { hex } from '../../text/numbers.js';
import { BARS, barRows } from '../bars.js';
import type { Area } from './area.js';
import { joinRuns, type Run } from './runs.js';

export interface Chart {
  /** Each row has the level at its upper edge. */
  rows: { level: number; runs: Run[] }[];
  codebooks: string;
  tools: string;
}

/** The axis reaches at least this far below full scale, in rows of one of these numbers of decibels. */
const RANGE = 90;
const ROW_DECIBELS = [4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 45];

/** A tool is named by the first of its labels that fits its bands. */
const TOOL_LABELS: Readonly<Record<BandTool, readonly string[]>> = {
  'mid/side': ['mid/side', 'M/S', 'M'],
  intensity: ['intensity', 'IS', 'I'],
  noise: ['noise', 'N'],
};
const SBR_LABELS = [' SBR, not drawn', ' SBR'];
/** The decoder leaves faint noise above the treble, which is not drawn below this level. */
const TREBLE_FLOOR = -100;

/** Returns the band in the middle of each column, or -1 above the core's bands. */
export function bandsByColumn({ channel, spectrum }: NamedChannel, width: number): number[] {
  const middles = edgesOf(topFrequency(spectrum), 2 * width).filter((_, at) => at % 2 === 1);
  return middles.map((hertz) => channel.bands.findIndex(({ high }) => hertz < high));
}

export function chartOf(named: NamedChannel, chosen: Band | undefined, { width, height }: Area): Chart {
  const { channel, spectrum, decoded } = named;
  const top = topFrequency(spectrum);
  const edges = edgesOf(top, width);
  const placeOf = (hertz: number): number => shareOf(hertz, top) * width;
  const hasSbr = Boolean(spectrum.block.sbr);
  const end = Math.ceil(placeOf(spectrum.sbrCrossover ?? channel.lowPass));
  const rowDecibels = ROW_DECIBELS.find((decibels) => decibels * height >= RANGE) ?? RANGE;
  const steps = edges.slice(1, decoded ? undefined : end + 1).map((high, column) => {
    const level = levelBetween(column < end ? channel : { ...channel, ...decoded }, edges[column] ?? 0, high);
    if (column >= end && level < TREBLE_FLOOR) return 0;
    // Whatever is not silent gets a step, so that the low-pass edge shows even below the axis.
    return Number.isFinite(level) ? Math.max(1, Math.round((height + level / rowDecibels) * (BARS.length - 1))) : 0;
  });
  const from = chosen ? Math.min(Math.round(placeOf(chosen.low)), width - 1) : width;
  const to = chosen ? Math.max(from + 1, Math.round(placeOf(chosen.high))) : width;
  const sbrLabel = (hasSbr && !decoded && SBR_LABELS.find(({ length }) => end + length < width)) || '';
  const edge = end > 0 ? '┆' : ' ';
  const rows = barRows(steps, height).map((bars, row) => {
    const beyond = `${edge}${row === height >>> 1 ? sbrLabel : ''}`;
    const cells = Array.from({ length: width }, (_, column): Run => {
      const text = bars[column]?.trim() || (beyond[column - end] ?? ' ');
      // The chosen band is shaded up to the top, so that it shows without colour and where it is silent.
      if (column >= from && column < to) return { text: text === ' ' ? '░' : text, tone: 'warning' };
      return { text, tone: toneOf(column < end, hasSbr) };
    });
    return { level: -row * rowDecibels, runs: joinRuns(cells) };
  });
  const bands = bandsByColumn(named, width).map((band) => channel.bands[band]);
  return {
    rows,
    codebooks: stretches(
      bands.map((band) => band?.codebook),
      (codebook) => [hex(codebook, 1)],
    ),
    tools: stretches(
      bands.map((band) => band?.tool),
      (tool) => TOOL_LABELS[tool],
    ),
  };
}

function toneOf(isBar: boolean, hasSbr: boolean): Tone {
  if (isBar) return 'accent';
  return hasSbr ? 'good' : 'quiet';
}

/** Draws each stretch of columns with one value as its label and a rule. */
function stretches<Value>(
  values: readonly (Value | undefined)[],
  labelsOf: (value: Value) => readonly string[],
): string {
  let drawn = '';
  values.forEach((value, column) => {
    if (value === undefined || value === values[column + 1]) return;
    const start = values.findLastIndex((other, at) => at < column && other !== value) + 1;
    const length = column + 1 - start;
    drawn = drawn.padEnd(start) + (labelsOf(value).find((label) => label.length <= length) ?? '').padEnd(length, '─');
  });
  return drawn;
}

export function frequencyAxis({ spectrum }: NamedChannel, width: number): string {
  return ticksOf(topFrequency(spectrum), width).reduce((axis, { cell, label }) => {
    const fits = (cell === 0 || cell > axis.length) && cell + label.length < width;
    return fits ? `${axis.padEnd(cell)}└${label}` : axis;
  }, '');
}
