import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { ticksOf } from '../../../inspector/model/frequency-scale.js';
import type { SpectrogramColumn, SpectrogramView } from '../../../inspector/model/spectrogram.js';
import { glyphOf, SHADES } from '../../bars.js';
import { joinRuns, type Run, SPACE } from '../../panels/runs.js';
import { SPECTROGRAM_TEXT_ROWS } from '../../panels/spectrum-arrangement.js';
import { TONES } from '../../theme.js';
import { Runs } from '../detail/Runs.js';
import { Caption, Plot } from './Plot.js';

const SHADE_DECIBELS = 10;
const DARKEST = SHADES.length - 1;
/** The darkest shade starts within these levels. Between them it follows the sound, so that quiet music shows too. */
const DARKEST_FROM = { lowest: -60, highest: -30 };

interface SpectrogramProps {
  readonly view: SpectrogramView;
  readonly width: number;
  readonly height: number;
}

/** Shows time from left to right and frequency upwards, with a shade for the level. */
export function Spectrogram({ view: { columns, cursor, top, hasSbr }, width, height }: SpectrogramProps): ReactNode {
  const rows = height - SPECTROGRAM_TEXT_ROWS;
  const darkest = darkestLevel(columns);
  const shadeOf = (level = Number.NEGATIVE_INFINITY): string =>
    glyphOf(SHADES, DARKEST + Math.floor((level - darkest) / SHADE_DECIBELS));
  const cells = Array.from({ length: rows }, (_, row) => rows - 1 - row);
  const ticks = ticksOf(top, rows);
  const marks = columns.map((column, at): Run => (at === cursor ? cursorOn(markOf(column)) : markOf(column)));
  return (
    <Box flexDirection="column" width={width} height={height} flexShrink={0}>
      <Box columnGap={1} justifyContent="space-between">
        <Text wrap="truncate">
          <Text bold>Spectrogram</Text>
          {hasSbr && <Text dimColor> without SBR</Text>}
        </Text>
        <Text dimColor wrap="truncate">
          {darkest - (DARKEST - 1) * SHADE_DECIBELS} {SHADES.trim()} {darkest} dB
        </Text>
      </Box>
      <Plot labels={cells.map((cell) => (cell ? (ticks.findLast((tick) => tick.cell === cell)?.label ?? '') : '0 Hz'))}>
        {cells.map((cell) => (
          <Text key={cell} {...TONES.second} wrap="truncate">
            {columns.map(({ levels }) => shadeOf(levels[cell])).join('')}
          </Text>
        ))}
      </Plot>
      <Caption name="time">
        <Runs runs={joinRuns(marks)} />
      </Caption>
    </Box>
  );
}

function darkestLevel(columns: readonly SpectrogramColumn[]): number {
  const peak = Math.max(...columns.map(({ levels }) => Math.max(...levels)));
  const level = SHADE_DECIBELS * (Math.round(peak / SHADE_DECIBELS) - 1);
  return Math.max(DARKEST_FROM.lowest, Math.min(level, DARKEST_FROM.highest));
}

function markOf({ isMissing, severity }: SpectrogramColumn): Run {
  if (isMissing) return { text: '○', tone: 'fault' };
  if (severity === 'error') return { text: '✗', tone: 'fault' };
  return severity === 'warning' ? { text: '!', tone: 'warning' } : SPACE;
}

function cursorOn({ tone }: Run): Run {
  return { text: '▲', tone };
}
