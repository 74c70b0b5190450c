import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { OpenStream } from '../../../inspector/model/open-stream.js';
import { waveformAround } from '../../../inspector/model/waveform.js';
import type { State } from '../../../inspector/state.js';
import { choiceOf, type NamedChannel, type SpectrumFigure } from '../../../inspector/tabs/spectrum-figure.js';
import { chosenLine } from '../../../inspector/tabs/tabs.js';
import { frequencyAxis } from '../../panels/chart.js';
import { CURSOR_COLUMNS, type Panel } from '../../panels/detail.js';
import {
  AXIS_COLUMNS,
  arrangementOf,
  CHART_GAP,
  excuseRows,
  spectrogramIn,
  timeAreas,
} from '../../panels/spectrum-arrangement.js';
import { Note } from '../detail/Note.js';
import { Line, Rows } from '../Rows.js';
import { ChannelChart } from './ChannelChart.js';
import { Caption } from './Plot.js';
import { Spectrogram } from './Spectrogram.js';
import { Waveform } from './Waveform.js';

interface SpectrumPanelProps {
  readonly state: State;
  readonly stream: OpenStream;
  readonly panel: Panel;
  readonly figure: SpectrumFigure;
}

/** Shows a chart for each channel, the note on the chosen band, and the spectrogram where there is room for it. */
export function SpectrumPanel({ state, stream, panel, figure }: SpectrumPanelProps): ReactNode {
  const { channels, problem } = figure;
  const area = { width: panel.width - CURSOR_COLUMNS, height: panel.height };
  const line = chosenLine(state, panel.pane);
  const chosen = choiceOf(line);
  const { grid, chart, chartsHeight } = arrangementOf(state, figure, chosen, area);
  const { waveform, spectrogram, isBeside } = timeAreas({ width: area.width, height: area.height - chartsHeight });
  const isPaged = grid.flat().length < channels.length;
  const channelAt = (number: number): NamedChannel => channels[number] as NamedChannel;
  return (
    <Box flexDirection="column" width={panel.width} height={panel.height} flexShrink={0}>
      {chartsHeight > 0 && (
        <Box flexDirection="column" height={chartsHeight} flexShrink={0}>
          <Box flexDirection="column" paddingLeft={CURSOR_COLUMNS} flexShrink={0}>
            {problem && <Line row={problem} />}
            <Rows rows={excuseRows(figure, area.width)} />
            {grid.map((numbers) => (
              <Box key={numbers[0]} columnGap={CHART_GAP}>
                {numbers.map((number) => (
                  <ChannelChart
                    key={number}
                    named={channelAt(number)}
                    place={isPaged ? `${number + 1}/${channels.length}` : undefined}
                    band={number === chosen.channel ? chosen.band : undefined}
                    isActive={number === chosen.channel && state.focus === 'detail'}
                    {...chart}
                  />
                ))}
              </Box>
            ))}
            <Box columnGap={CHART_GAP}>
              {grid[0]?.map((number) => (
                <Box key={number} width={chart.width}>
                  <Caption name="Hz">
                    <Text dimColor>{frequencyAxis(channelAt(number), chart.width - AXIS_COLUMNS)}</Text>
                  </Caption>
                </Box>
              ))}
            </Box>
          </Box>
          {line?.note && <Note text={line.note} width={panel.width} gap={0} />}
        </Box>
      )}
      {spectrogram.height > 0 && (
        <Box flexDirection={isBeside ? 'row' : 'column-reverse'} columnGap={CHART_GAP} paddingLeft={CURSOR_COLUMNS}>
          <Spectrogram view={spectrogramIn(stream, state.row, spectrogram)} {...spectrogram} />
          {waveform && (
            <Waveform
              columns={waveformAround(stream, state.row, waveform.width - AXIS_COLUMNS)}
              row={state.row}
              {...waveform}
            />
          )}
        </Box>
      )}
    </Box>
  );
}
