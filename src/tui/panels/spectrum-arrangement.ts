// The arrangement divides the Spectrum tab among the charts, the note and the spectrogram, so that drawing and
// clicking agree.

import type { OpenStream } from '../../inspector/model/open-stream.js';
import type { SpectrogramView } from '../../inspector/model/spectrogram.js';
import { waveformAround } from '../../inspector/model/waveform.js';
import type { State } from '../../inspector/state.js';
import { type BandChoice, keyOf, type SpectrumFigure } from '../../inspector/tabs/spectrum-figure.js';
import { paragraph, type Row } from '../../present/rows.js';
import { type Area, type Cell, NOTE_ROWS } from './area.js';
import { bandsByColumn } from './chart.js';

/** The labels of an upright axis take this many columns, with the axis itself. */
export const AXIS_COLUMNS = 5;
/** A chart has a title, and rows for codebooks and tools. */
export const CHART_TEXT_ROWS = 3;
/** The spectrogram has a title, and a row for its marks. */
export const SPECTROGRAM_TEXT_ROWS = 2;
/** In a wide tab the waveform takes this share beside the spectrogram. In a narrow one, it takes these rows above it. */
const WAVEFORM = { share: 0.35, rows: 5 };
const MIN_SPECTROGRAM: Area = { width: 52, height: 8 };
export const CHART_GAP = 2;

const MIN_CHART: Area = { width: 38, height: CHART_TEXT_ROWS + 3 };
const FREQUENCY_AXIS_ROWS = 1;
/** From this height on, the spectrogram takes its share of the tab without being asked for. */
const MIN_SHARED_HEIGHT = 22;
const SPECTROGRAM_SHARE = 0.42;
/** The spectrogram leaves room for two charts above each other, with their axis, the note and a problem. */
const MIN_CHARTS_HEIGHT = 2 * MIN_CHART.height + FREQUENCY_AXIS_ROWS + NOTE_ROWS + 1;

export interface Arrangement {
  /** These are the numbers of the channels in view, row by row. Where not all fit, the chosen one's page is shown. */
  grid: number[][];
  /** Each chart has this size. One frequency axis lies under each column of charts. */
  chart: Area;
  /** The charts, their axis and the note take this many rows, and the spectrogram the rest. */
  chartsHeight: number;
}

export function arrangementOf(state: State, figure: SpectrumFigure, chosen: BandChoice, area: Area): Arrangement {
  const { width } = area;
  if (state.showsSpectrogram) return { grid: [], chart: area, chartsHeight: 0 };
  const chartsHeight = chartsHeightOf(figure, area);
  const room = chartsHeight - NOTE_ROWS - FREQUENCY_AXIS_ROWS - (figure.problem ? 1 : 0);
  const total = Math.max(1, figure.channels.length);
  const across = Math.max(1, Math.min(total, Math.floor((width + CHART_GAP) / (MIN_CHART.width + CHART_GAP))));
  const down = Math.max(1, Math.min(Math.ceil(total / across), Math.floor(room / MIN_CHART.height)));
  const first = chosen.channel - (chosen.channel % (across * down));
  const page = [...figure.channels.keys()].slice(first);
  return {
    grid: Array.from({ length: down }, (_, row) => page.slice(row * across, (row + 1) * across)).filter(
      ({ length }) => length > 0,
    ),
    chart: { width: Math.floor((width + CHART_GAP) / across) - CHART_GAP, height: Math.floor(room / down) },
    chartsHeight,
  };
}

/** In a low tab the spectrogram shows unasked only where there are no charts, as at a hole or a damaged frame. */
function chartsHeightOf(figure: SpectrumFigure, { width, height }: Area): number {
  if (height >= MIN_SHARED_HEIGHT) return Math.max(MIN_CHARTS_HEIGHT, height - Math.round(SPECTROGRAM_SHARE * height));
  return figure.excuse ? excuseRows(figure, width).length + (figure.problem ? 1 : 0) + 1 : height;
}

export function excuseRows({ excuse }: SpectrumFigure, width: number): Row[] {
  return excuse ? paragraph(excuse, width, 0, 'dim') : [];
}

/** Divides the area below the charts. The waveform shows only where it leaves the spectrogram enough room. */
export function timeAreas(area: Area): { waveform?: Area; spectrogram: Area; isBeside: boolean } {
  const { width, height } = area;
  const waveformWidth = Math.round(WAVEFORM.share * width);
  const [beside, below] = [width - waveformWidth - CHART_GAP, height - WAVEFORM.rows];
  if (beside >= MIN_SPECTROGRAM.width && height >= WAVEFORM.rows)
    return { waveform: { width: waveformWidth, height }, spectrogram: { width: beside, height }, isBeside: true };
  if (below < MIN_SPECTROGRAM.height) return { spectrogram: area, isBeside: false };
  return { waveform: { width, height: WAVEFORM.rows }, spectrogram: { width, height: below }, isBeside: false };
}

export function spectrogramIn({ spectrogram }: OpenStream, row: number, { width, height }: Area): SpectrogramView {
  return spectrogram.around(row, width - AXIS_COLUMNS, height - SPECTROGRAM_TEXT_ROWS);
}

/** Says what a click chooses: the key of a band or a channel in a chart, or a row of the list in the spectrogram. */
export function figureChoiceAt(
  state: State,
  stream: OpenStream,
  figure: SpectrumFigure,
  chosen: BandChoice,
  area: Area,
  { column, row }: Cell,
): { key?: string; row?: number | undefined } {
  const { grid, chart, chartsHeight } = arrangementOf(state, figure, chosen, area);
  if (row >= chartsHeight) {
    const { waveform, spectrogram } = timeAreas({ ...area, height: area.height - chartsHeight });
    const left = area.width - (waveform?.width ?? 0);
    if (waveform && column >= left && row - chartsHeight < waveform.height)
      return {
        row: waveformAround(stream, state.row, waveform.width - AXIS_COLUMNS)[column - left - AXIS_COLUMNS]?.row,
      };
    return { row: spectrogramIn(stream, state.row, spectrogram).columns[column - AXIS_COLUMNS]?.row };
  }
  const pitch = chart.width + CHART_GAP;
  const channel = grid[Math.floor((row - (figure.problem ? 1 : 0)) / chart.height)]?.[Math.floor(column / pitch)];
  const named = figure.channels[channel ?? -1];
  if (channel === undefined || !named) return {};
  const band = bandsByColumn(named, chart.width - AXIS_COLUMNS)[(column % pitch) - AXIS_COLUMNS] ?? -1;
  return { key: keyOf({ channel, band: band < 0 ? undefined : band }) };
}
