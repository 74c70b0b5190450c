import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { WaveformColumn } from '../../../inspector/model/waveform.js';
import { decibels } from '../../../inspector/tabs/spectrum.js';
import { clamp } from '../../../text/numbers.js';
import { joinRuns, type Run } from '../../panels/runs.js';
import { Runs } from '../detail/Runs.js';
import { Plot } from './Plot.js';

/** A cell is filled in its upper half, its lower half, both or neither. */
const HALVES = ' ▀▄█';

interface WaveformProps {
  readonly columns: readonly WaveformColumn[];
  /** The frame of this row stands out. */
  readonly row: number;
  readonly width: number;
  /** The height includes the title. */
  readonly height: number;
}

/** Shows how far the samples swing in each column, on a scale that the loudest fills. */
export function Waveform({ columns, row, width, height }: WaveformProps): ReactNode {
  const rows = height - 1;
  const peak = Math.max(0, ...columns.flatMap(({ span = [] }) => span.map(Math.abs)));
  const halfOf = (sample: number): number => clamp(Math.floor((1 - sample / (peak || 1)) * rows), 0, 2 * rows - 1);
  const cellOf = ({ span, row: own }: WaveformColumn, line: number): Run => {
    const fills = (half: number): number =>
      Number(span !== undefined && half >= halfOf(span[1]) && half <= halfOf(span[0]));
    return { text: HALVES.charAt(fills(2 * line) + 2 * fills(2 * line + 1)), tone: own === row ? 'accent' : 'quiet' };
  };
  const lines = [...Array(rows).keys()];
  return (
    <Box flexDirection="column" width={width} height={height} flexShrink={0}>
      <Box columnGap={1} justifyContent="space-between">
        <Text bold>Waveform</Text>
        <Text dimColor>{columns.some(({ span }) => span) && `peak ${decibels(20 * Math.log10(peak))}`}</Text>
      </Box>
      <Plot labels={lines.map((line) => (line === 0 ? '+' : line === rows - 1 ? '-' : ''))}>
        {lines.map((line) => (
          <Runs key={line} runs={joinRuns(columns.map((column) => cellOf(column, line)))} />
        ))}
      </Plot>
    </Box>
  );
}
