import { Text } from 'ink';
import type { ReactNode } from 'react';
import { clock } from '../../text/numbers.js';

interface TimeScaleProps {
  duration: number;
  /** The cursor is in this column. */
  cursor: number;
  width: number;
  /** The legend stands at the end of the scale, or at its start if the cursor is in the way. */
  legend?: string | undefined;
}

/** Ticks lie one of these numbers of seconds apart, or else a whole number of hours. */
const STEPS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800];
const HOUR = 3600;
const MIN_TICK_COLUMNS = 16;

/** The scale has the cursor to itself, so that no mark can hide it. A label that is in its way moves to the other side of its tick. */
export function TimeScale({ duration, cursor, width, legend }: TimeScaleProps): ReactNode {
  const shortest = (duration * MIN_TICK_COLUMNS) / width;
  const step = STEPS.find((seconds) => seconds >= shortest) ?? HOUR * Math.ceil(shortest / HOUR);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  let scale = '';
  for (let tick = 0; tick * step < duration; tick++) {
    const column = Math.floor(((tick * step) / duration) * width);
    const label = clock(tick * step, decimals);
    const covers = (start: number): boolean => cursor >= start && cursor < start + label.length;
    const left = column - label.length;
    if (column + label.length < width && !covers(column + 1)) scale = `${scale.padEnd(column)}└${label}`;
    else if (left > scale.length && !covers(left)) scale = `${scale.padEnd(left)}${label}┘`;
    else scale = `${scale.padEnd(column)}└`;
  }
  if (legend) scale = withLegend(scale.padEnd(width), legend, cursor);
  return (
    <Text>
      <Text dimColor>{scale.slice(0, cursor).padEnd(cursor)}</Text>
      <Text bold>▲</Text>
      <Text dimColor>{scale.slice(cursor + 1)}</Text>
    </Text>
  );
}

/** A label that the legend would cut is left out whole. */
function withLegend(scale: string, legend: string, cursor: number): string {
  const start = scale.length - legend.length;
  if (cursor < start) return scale.slice(0, start).replace(/\S+$/, '').padEnd(start) + legend;
  return legend + scale.slice(legend.length).replace(/^\S+/, (cut) => ' '.repeat(cut.length));
}
