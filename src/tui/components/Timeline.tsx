// The timeline draws the bitrate of the whole stream as bars, or its level as shades, over a time scale. It marks
// problems and changes of configuration.
import { Box } from 'ink';
import { memo, type ReactNode, useMemo } from 'react';
import type { Report } from '../../diagnose/report.js';
import { levelOf } from '../../inspector/model/spectra.js';
import type { TimelineBin, Timeline as TimelineModel } from '../../inspector/model/timeline.js';
import { byteRates, LEVEL_RANGE, meanPowers, timelineMarks } from '../../inspector/signs.js';
import { type Span, span } from '../../present/rows.js';
import { BARS, barRows, SHADES } from '../bars.js';
import { Rows } from './Rows.js';
import { TimeScale } from './TimeScale.js';

interface TimelineProps {
  timeline: TimelineModel;
  /** The stream has a new report whenever more of it is indexed, and that draws the chart again. */
  report: Report;
  time: number;
  /** This share of the stream has been measured. Without it, the timeline shows the bitrate. */
  levelProgress?: number | undefined;
  width: number;
  /** With more than one row, the marks get the first to themselves. */
  height: number;
}

export function Timeline({ timeline, report, time, levelProgress, width, height }: TimelineProps): ReactNode {
  // The level is drawn again at each percent, and not at each key, which would cost more than the rest of the screen.
  const percent = levelProgress === undefined ? undefined : Math.floor(100 * levelProgress);
  const { rows, legend } = useMemo(() => {
    const slices = timeline.slices(width);
    const marks = timelineMarks(timeline, report, slices);
    const barHeight = Math.max(1, height - 1);
    const chart = percent === undefined ? bitrateChart(slices, barHeight) : levelChart(slices, barHeight, percent);
    const underMarks = height > 1 ? [] : (chart.rows.shift() ?? []);
    return { ...chart, rows: [marks.map((mark, column) => mark ?? underMarks[column] ?? span(' ')), ...chart.rows] };
  }, [timeline, report, percent, width, height]);
  return (
    <Box flexDirection="column" paddingLeft={1}>
      <ChartRows rows={rows} />
      <TimeScale duration={timeline.duration} cursor={timeline.columnOf(time, width)} width={width} legend={legend} />
    </Box>
  );
}

const ChartRows = memo(Rows);

interface Chart {
  rows: Span[][];
  legend?: string;
}

/** The highest bar stays a step short of the row above, so that they do not touch. */
function bitrateChart(slices: readonly TimelineBin[], height: number): Chart {
  const rates = byteRates(slices);
  const peak = Math.max(...rates, 1);
  const steps = rates.map((rate) => Math.max(1, Math.round((rate / peak) * ((BARS.length - 1) * height - 1))));
  return { rows: barRows(steps, height).map((row) => row.map((bar) => span(bar, 'cyan'))) };
}

/** Only silence is left blank. */
function levelChart(slices: readonly TimelineBin[], height: number, percent: number): Chart {
  const powers = meanPowers(slices);
  const peak = Math.ceil(levelOf(Math.max(...powers)));
  const stepOf = (power: number): number =>
    Math.max(1, Math.ceil((1 + (levelOf(power) - peak) / LEVEL_RANGE) * (SHADES.length - 1) * height));
  const steps = powers.map((power) => (power ? stepOf(power) : 0));
  const range = Number.isFinite(peak) ? `${peak - LEVEL_RANGE} ${SHADES.trim()} ${peak} dB` : 'silent or unknown';
  return {
    rows: barRows(steps, height, SHADES).map((row) => row.map((shade) => span(shade, 'green'))),
    legend: ` level ${range}${percent < 100 ? `, ${percent}% read` : ''} `,
  };
}
