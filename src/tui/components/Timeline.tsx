// The timeline draws the bitrate of the whole stream as bars over a time scale, and marks problems and changes of
// configuration.
import { Box } from 'ink';
import { memo, type ReactNode } from 'react';
import type { Report } from '../../diagnose/report.js';
import { type Span, span } from '../../present/rows.js';
import { clamp } from '../fit.js';
import type { TimelineBin, Timeline as TimelineModel } from '../model/timeline.js';
import { Rows } from './Rows.js';
import { TimeScale } from './TimeScale.js';

interface ChartProps {
  timeline: TimelineModel;
  /** The stream has a new report whenever more of it is indexed, and that draws the chart again. */
  report: Report;
  width: number;
  /** With more than one row, the marks get the first to themselves. */
  height: number;
}

const BARS = ' ▁▂▃▄▅▆▇█';
const STEPS_PER_ROW = BARS.length - 1;

export function Timeline({ time, ...chart }: ChartProps & { time: number }): ReactNode {
  const { timeline, width } = chart;
  return (
    <Box flexDirection="column" paddingLeft={1}>
      <Chart {...chart} />
      <TimeScale duration={timeline.duration} cursor={timeline.columnOf(time, width)} width={width} />
    </Box>
  );
}

const Chart = memo(function Chart({ timeline, report, width, height }: ChartProps): ReactNode {
  const slices = timeline.slices(width);
  const changes = new Set(report.segments.slice(1).map(({ time }) => timeline.columnOf(time, width)));
  const marks = slices.map((slice, column) => markOf(slice, changes.has(column)));
  const bars = barRows(bitrateShares(slices), Math.max(1, height - 1));
  const underMarks = height > 1 ? [] : (bars.shift() ?? []);
  return <Rows rows={[marks.map((mark, column) => mark ?? underMarks[column] ?? span(' ')), ...bars]} />;
});

function markOf({ errors, warnings, missingFrames }: TimelineBin, changes: boolean): Span | undefined {
  if (missingFrames) return span('○', 'bold', 'red');
  if (errors) return span('✗', 'bold', 'red');
  if (changes) return span('◆', 'magenta');
  return warnings ? span('!', 'bold', 'yellow') : undefined;
}

/** Returns each column's share of the highest bitrate. A column in which no frame starts repeats the one before it. */
function bitrateShares(slices: readonly TimelineBin[]): number[] {
  let rate = 0;
  const rates = slices.map(({ bytes, seconds }) => {
    if (seconds) rate = bytes / seconds;
    return rate;
  });
  const peak = Math.max(...rates, 1);
  return rates.map((value) => value / peak);
}

/** Draws a bar for each share from 0 to 1. The highest stays a step short of the row above, so that they do not touch. */
function barRows(shares: readonly number[], height: number): Span[][] {
  const steps = shares.map((share) => Math.max(1, Math.round(share * (STEPS_PER_ROW * height - 1))));
  return Array.from({ length: height }, (_, row) => {
    const floor = STEPS_PER_ROW * (height - 1 - row);
    return steps.map((step) => span(BARS.charAt(clamp(step - floor, 0, STEPS_PER_ROW)), 'cyan'));
  });
}
