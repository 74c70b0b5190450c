import { clamp } from '../../text/numbers.js';
import type { OpenStream } from './open-stream.js';

// The waveform shows the decoded samples of the frames around the cursor, with a gap where audio is missing.

/** This many rows lie on each side of the cursor's. */
const ROWS_AROUND = 2;

export interface WaveformColumn {
  row: number;
  /** These are the least and the greatest sample of any speaker. A column without sound has neither. */
  span: [low: number, high: number] | undefined;
}

export function waveformAround({ index, sound }: OpenStream, row: number, width: number): WaveformColumn[] {
  const slots = 2 * ROWS_AROUND + 1;
  const first = clamp(row - ROWS_AROUND, 0, index.length - slots);
  return Array.from({ length: Math.min(slots, index.length) }, (_, slot) => {
    const place = first + slot;
    const frame = index.at(place).index;
    const channels = (index.rowOfFrame(frame) === place && sound?.of(frame)?.channels) || [];
    const columns = Math.round(((slot + 1) * width) / slots) - Math.round((slot * width) / slots);
    return Array.from({ length: columns }, (_, column) => ({ row: place, span: spanOf(channels, column, columns) }));
  }).flat();
}

function spanOf(channels: readonly Float32Array[], column: number, columns: number): WaveformColumn['span'] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const samples of channels) {
    const share = samples.length / columns;
    for (const sample of samples.subarray(column * share, (column + 1) * share)) {
      low = Math.min(low, sample);
      high = Math.max(high, sample);
    }
  }
  return low <= high ? [low, high] : undefined;
}
