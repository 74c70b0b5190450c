// The timeline draws the bitrate of the whole stream as bars, and marks problems, changes of configuration and the
// cursor.
import { type Row, type Span, span } from '../../present/rows.js';
import { clamp } from '../fit.js';
import type { TimelineBin } from '../model/timeline.js';
import type { State, ViewContext } from '../state.js';

const BARS = ' ▁▂▃▄▅▆▇█';

export function timelineRows(state: State, { stream, layout }: ViewContext): Row[] {
  const { timeline, report } = stream;
  const columns = layout.columns - 2;
  const slices = timeline.slices(columns);
  const cursor = timeline.columnOf(stream.index.at(state.row).time, columns);
  const changes = new Set(report.segments.slice(1).map(({ time }) => timeline.columnOf(time, columns)));
  const marks = slices.map((slice, column) => markOf(slice, changes.has(column)));
  const levels = levelsOf(slices, layout.timelineRows);

  const bars = Array.from({ length: layout.timelineRows }, (_, row) => {
    const floor = 8 * (layout.timelineRows - 1 - row);
    return levels.map((level) => span(BARS.charAt(clamp(level - floor, 0, 8)), 'cyan'));
  });
  // With a single row, the marks take the place of their bars.
  const under = layout.timelineRows > 1 ? levels.map(() => span(' ')) : (bars.pop() ?? []);
  const markRow = under.map((cell, column) => {
    const mark = marks[column];
    if (column !== cursor) return mark ?? cell;
    return mark ? span(mark.text, ...mark.styles, 'inverse') : span('▲', 'bold');
  });
  return [...bars, markRow].map((row) => [span(' '), ...row]);
}

function markOf({ errors, warnings }: TimelineBin, changes: boolean): Span | undefined {
  if (errors) return span('✗', 'bold', 'red');
  if (changes) return span('◆', 'magenta');
  return warnings ? span('!', 'bold', 'yellow') : undefined;
}

/** Returns each bar's height in eighths of a row. A column in which no frame starts repeats the bitrate before it. */
function levelsOf(slices: readonly TimelineBin[], rows: number): number[] {
  let rate = 0;
  const rates = slices.map(({ bytes, seconds }) => {
    if (seconds) rate = bytes / seconds;
    return rate;
  });
  const peak = Math.max(...rates, 1);
  return rates.map((value) => Math.max(1, Math.round((value / peak) * (8 * rows - 1))));
}
