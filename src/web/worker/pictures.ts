import { levelBetween } from '../../aac/spectrum/levels.js';
import { edgesOf, shareOf } from '../../inspector/model/frequency-scale.js';
import type { OpenStream } from '../../inspector/model/open-stream.js';
import { topFrequency } from '../../inspector/model/spectra.js';
import { type WaveformColumn, waveformAround } from '../../inspector/model/waveform.js';
import type { State } from '../../inspector/state.js';
import { keyOf, type NamedChannel, type SpectrumFigure } from '../../inspector/tabs/spectrum-figure.js';
import { clamp } from '../../text/numbers.js';

// These are the pictures of the Spectrum tab, measured at the page's resolution. Places and levels are shares from 0 to 1.

const SPECTROGRAM = { columns: 240, rows: 160 };
const WAVEFORM_COLUMNS = 800;
const CURVE_POINTS = 240;

/** The pictures reach this many decibels below full scale. */
export const PICTURE_RANGE = 100;

export interface ChannelChart {
  key: string;
  name: string;
  /** This is the highest frequency. */
  top: number;
  curve: number[];
  bands: { key: string; from: number; to: number; height: number }[];
}

export interface Pictures extends Pick<SpectrumFigure, 'problem' | 'excuse'> {
  charts: ChannelChart[];
  spectrogram: {
    /** Each column has `rows` shades from 0 to 255, from the lowest frequency up. */
    shades: Uint8ClampedArray;
    rows: number;
    columns: { row: number; isFaulty: boolean }[];
    cursor: number;
    top: number;
  };
  waveform: WaveformColumn[];
}

const heightOf = (level: number): number => clamp(1 + level / PICTURE_RANGE, 0, 1);

export function picturesOf(
  { row, showsSpectrogram }: State,
  stream: OpenStream,
  { channels, problem, excuse }: SpectrumFigure,
): Pictures {
  const { rows } = SPECTROGRAM;
  const { columns, cursor, top } = stream.spectrogram.around(row, SPECTROGRAM.columns, rows);
  const shades = new Uint8ClampedArray(columns.length * rows);
  for (const [at, { levels }] of columns.entries())
    shades.set(
      levels.map((level) => 255 * heightOf(level)),
      at * rows,
    );
  return {
    problem,
    excuse,
    charts: showsSpectrogram ? [] : channels.map(chartOfChannel),
    spectrogram: {
      shades,
      rows,
      columns: columns.map((column) => ({
        row: column.row,
        isFaulty: column.isMissing || column.severity === 'error',
      })),
      cursor,
      top,
    },
    waveform: waveformAround(stream, row, WAVEFORM_COLUMNS),
  };
}

function chartOfChannel({ name, channel, spectrum, decoded }: NamedChannel, at: number): ChannelChart {
  const top = topFrequency(spectrum);
  const edges = edgesOf(top, CURVE_POINTS);
  const coreEnd = spectrum.sbrCrossover ?? channel.lowPass;
  return {
    key: keyOf({ channel: at }),
    name,
    top,
    curve: edges
      .slice(1)
      .map((high, point) =>
        heightOf(levelBetween(high <= coreEnd ? channel : { ...channel, ...decoded }, edges[point] ?? 0, high)),
      ),
    bands: channel.bands.map(({ low, high, level }, band) => ({
      key: keyOf({ channel: at, band }),
      from: shareOf(low, top),
      to: shareOf(high, top),
      height: heightOf(level),
    })),
  };
}
