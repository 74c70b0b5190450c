// The spectrogram has a column for each frame around the cursor, and for each frame that is missing there.
import { levelBetween } from '../../aac/spectrum/levels.js';
import type { Severity } from '../../diagnose/report.js';
import type { Frame } from '../../items/item.js';
import { edgesOf } from './frequency-scale.js';
import type { RowIndex } from './row-index.js';
import { levelOf, meanPower, spectraOf, topFrequency } from './spectra.js';

/** The spectrogram reads this much of the open stream. */
interface Rows {
  index: RowIndex;
  frameAt(row: number): Frame | undefined;
  missingAt(row: number): number;
}

export interface SpectrogramColumn {
  row: number;
  /** These are the levels from the lowest frequency up, as a mean over the channels. Without a spectrum there are none. */
  levels: readonly number[];
  severity: Severity;
  isMissing: boolean;
}

export interface SpectrogramView {
  columns: SpectrogramColumn[];
  /** The cursor is in this column. */
  cursor: number;
  /** The frequency axis ends here. */
  top: number;
  hasSbr: boolean;
}

/** A long hole takes no more than this share of the width, so that the sound on both sides of it stays in view. */
const MAX_HOLE_SHARE = 1 / 4;
/** No more than this many rows are searched for each column, however many of them are no frames. */
const MAX_ROWS_PER_COLUMN = 4;
/** A stream none of whose frames near the cursor can be read is drawn on this axis. */
const DEFAULT_TOP = 24_000;

export class Spectrogram {
  readonly #stream: Rows;
  /** The last view's levels are kept by row, so that a step of the cursor measures only one frame. */
  #kept = { top: 0, height: 0, levels: new Map<number, readonly number[]>() };

  constructor(stream: Rows) {
    this.#stream = stream;
  }

  around(row: number, width: number, height: number): SpectrogramView {
    const before = this.#places(row - 1, -1, width).reverse();
    const places = [...before, ...this.#places(row, 1, width)];
    // The cursor crosses the middle third before the picture moves on, since a still picture is quicker to draw.
    const third = Math.ceil(width / 3);
    const lead = third + (this.#stream.index.at(row).index % third);
    const first = Math.max(0, Math.min(before.length - lead, places.length - width));
    const shown = places.slice(first, first + width);
    const cursor = Math.min(before.length - first, shown.length - 1);
    const { top, hasSbr } = this.#axisOf([...shown.slice(cursor), ...shown]);
    const known = this.#kept.top === top && this.#kept.height === height ? this.#kept.levels : undefined;
    const edges = edgesOf(top, height);
    const columns = shown.map((place) => ({
      ...place,
      levels: place.isMissing ? [] : (known?.get(place.row) ?? this.#levelsOf(place.row, edges)),
    }));
    this.#kept = { top, height, levels: new Map(columns.map((column) => [column.row, column.levels])) };
    return { columns, cursor, top, hasSbr };
  }

  /** Returns at least `width` columns in one direction, if the stream has them. */
  #places(from: number, direction: 1 | -1, width: number): Omit<SpectrogramColumn, 'levels'>[] {
    const { index } = this.#stream;
    const places: Omit<SpectrogramColumn, 'levels'>[] = [];
    for (let step = 0; step < MAX_ROWS_PER_COLUMN * width && places.length < width; step++) {
      const row = from + direction * step;
      if (row < 0 || row >= index.length) break;
      const { index: frame, kind, severity } = index.at(row);
      const isMissing = kind === 'missing';
      const missing = isMissing ? Math.min(this.#stream.missingAt(row), Math.ceil(MAX_HOLE_SHARE * width)) : 0;
      const count = index.rowOfFrame(frame) === row ? 1 : missing;
      for (let column = 0; column < count; column++) places.push({ row, severity, isMissing });
    }
    return places;
  }

  /** The first frame that can be read sets the axis for all. */
  #axisOf(places: readonly { row: number }[]): Pick<SpectrogramView, 'top' | 'hasSbr'> {
    for (const { row } of places) {
      const [spectrum] = spectraOf(this.#stream.frameAt(row));
      if (spectrum?.channels.length) return { top: topFrequency(spectrum), hasSbr: Boolean(spectrum.block.sbr) };
    }
    return { top: DEFAULT_TOP, hasSbr: false };
  }

  #levelsOf(row: number, edges: readonly number[]): number[] {
    const channels = spectraOf(this.#stream.frameAt(row)).flatMap((spectrum) => spectrum.channels);
    if (channels.length === 0) return [];
    return edges
      .slice(1)
      .map((high, at) => levelOf(meanPower(channels.map((channel) => levelBetween(channel, edges[at] ?? 0, high)))));
  }
}
