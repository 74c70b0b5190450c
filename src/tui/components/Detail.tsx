import { Box, Text } from 'ink';
import { Fragment, type ReactNode } from 'react';
import type { OpenStream } from '../../inspector/model/open-stream.js';
import { rowTitle } from '../../inspector/signs.js';
import type { State } from '../../inspector/state.js';
import { DIVIDER_COLUMNS, panelsOf, TAB_BAR_ROWS } from '../panels/detail.js';
import { tabLabels } from '../panels/tab-bar.js';
import { COLOURS, DIVIDER } from '../theme.js';
import { TabPanel } from './detail/TabPanel.js';
import { SpectrumPanel } from './spectrum/SpectrumPanel.js';

interface DetailProps {
  readonly state: State;
  readonly stream: OpenStream;
  readonly width: number;
  /** The height includes the tab bar. */
  readonly height: number;
  /** The tab bar is drawn elsewhere, across the whole screen. */
  readonly hasTabRow?: boolean;
}

/** Shows the row under the cursor: the tab bar, and below it one tab or two side by side. */
export function Detail({ state, stream, width, height, hasTabRow }: DetailProps): ReactNode {
  return (
    <Box flexDirection="column" width={width} flexShrink={0}>
      {!hasTabRow && <TabBar state={state} stream={stream} width={width} />}
      <Box height={height - TAB_BAR_ROWS}>
        {panelsOf(state, stream, { width, height }).map((panel) => (
          <Fragment key={panel.tab}>
            {panel.left > 0 && <Box width={DIVIDER_COLUMNS} {...DIVIDER} />}
            {panel.pane.figure ? (
              <SpectrumPanel state={state} stream={stream} panel={panel} figure={panel.pane.figure} />
            ) : (
              <TabPanel state={state} panel={panel} />
            )}
          </Fragment>
        ))}
      </Box>
    </Box>
  );
}

export function TabBar({
  state: { tab: open, row },
  stream,
  width,
}: Pick<DetailProps, 'state' | 'stream' | 'width'>): ReactNode {
  const labels = tabLabels(open, width);
  return (
    <Box height={TAB_BAR_ROWS}>
      <Box width={labels[0]?.left ?? 0} paddingLeft={1} flexShrink={0}>
        <Text bold wrap="truncate">
          {rowTitle(stream, row)}
        </Text>
      </Box>
      <Text wrap="truncate">
        {labels.map(({ tab, label }) =>
          tab === open ? (
            <Text key={tab} bold color={COLOURS.accent}>
              {label}
            </Text>
          ) : (
            <Text key={tab} dimColor>
              {label}
            </Text>
          ),
        )}
      </Text>
    </Box>
  );
}
