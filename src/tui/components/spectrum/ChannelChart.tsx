import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { kilohertz } from '../../../inspector/model/frequency-scale.js';
import { decibels } from '../../../inspector/tabs/spectrum.js';
import type { NamedChannel } from '../../../inspector/tabs/spectrum-figure.js';
import { chartOf } from '../../panels/chart.js';
import { AXIS_COLUMNS, CHART_TEXT_ROWS } from '../../panels/spectrum-arrangement.js';
import { TONES } from '../../theme.js';
import { Runs } from '../detail/Runs.js';
import { Caption, Plot } from './Plot.js';

/** From this height on, only every other row has a label. */
const TALL_ROWS = 7;

interface ChannelChartProps {
  readonly named: NamedChannel;
  /** This says which of the channels it is, such as "3/6", where some are out of view. */
  readonly place: string | undefined;
  readonly band: number | undefined;
  /** The chart is the chosen one, and the tab has the focus. */
  readonly isActive: boolean;
  readonly width: number;
  readonly height: number;
}

export function ChannelChart({ named, place, band, isActive, width, height }: ChannelChartProps): ReactNode {
  const { name, channel } = named;
  const plot = { width: width - AXIS_COLUMNS, height: height - CHART_TEXT_ROWS };
  const { rows, codebooks, tools } = chartOf(named, channel.bands[band ?? -1], plot);
  const title = place ? `${place} ${name}` : name;
  const level = decibels(channel.level);
  const edge = edgeWords(named).find((words) => `${title} ${level} ${words}`.length <= width);
  const labels = rows.map(({ level }, row) => {
    if (row === 0) return '0 dB';
    return rows.length >= TALL_ROWS && row % 2 === 1 ? '' : String(level);
  });
  return (
    <Box flexDirection="column" width={width} height={height} flexShrink={0}>
      <Box columnGap={1} justifyContent="space-between">
        <Box flexShrink={0}>
          <Text>
            <Text bold inverse={isActive}>
              {title}
            </Text>{' '}
            {level}
          </Text>
        </Box>
        <Text dimColor wrap="truncate">
          {edge}
        </Text>
      </Box>
      <Plot labels={labels}>
        {rows.map(({ level, runs }) => (
          <Runs key={level} runs={runs} />
        ))}
      </Plot>
      <Caption name="book">
        <Text {...TONES.second}>{codebooks}</Text>
      </Caption>
      <Caption name="tool">
        <Text {...TONES[tools ? 'third' : 'quiet']}>{tools || 'none'}</Text>
      </Caption>
    </Box>
  );
}

/** Returns the words for the chart's upper edge in a long form and a short one. */
function edgeWords({ channel: { lowPass }, spectrum: { sbrCrossover } }: NamedChannel): string[] {
  if (sbrCrossover) return ['SBR from', 'SBR'].map((words) => `${words} ${kilohertz(sbrCrossover)}`);
  return lowPass ? ['low-pass', 'to'].map((words) => `${words} ${kilohertz(lowPass)}`) : [];
}
