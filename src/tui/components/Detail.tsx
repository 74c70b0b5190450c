import { Box, Text } from 'ink';
import { Fragment, type ReactNode } from 'react';
import type { OpenStream } from '../../inspector/model/open-stream.js';
import type { State, Tab } from '../../inspector/state.js';
import type { Item } from '../../items/item.js';
import { DIVIDER_COLUMNS, panelsOf, TAB_BAR_ROWS } from '../panels/detail.js';
import { tabLabels } from '../panels/viewport.js';
import { COLOURS, DIVIDER } from '../theme.js';
import { TabPanel } from './detail/TabPanel.js';
import { SpectrumPanel } from './spectrum/SpectrumPanel.js';

const ITEM_NAMES = { tag: 'Tag', gap: 'Gap', event: 'Wrapper', group: 'Framing' } as const;

interface DetailProps {
  readonly state: State;
  readonly stream: OpenStream;
  readonly width: number;
  /** The height includes the tab bar. */
  readonly height: number;
}

/** Shows the row under the cursor: the tab bar, and below it one tab or two side by side. */
export function Detail({ state, stream, width, height }: DetailProps): ReactNode {
  return (
    <Box flexDirection="column" width={width} height={height} flexShrink={0}>
      <TabBar item={stream.itemAt(state.row).item} open={state.tab} width={width} />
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

interface TabBarProps {
  readonly item: Item;
  readonly open: Tab;
  readonly width: number;
}

function TabBar({ item, open, width }: TabBarProps): ReactNode {
  const labels = tabLabels(open, width);
  return (
    <Box height={TAB_BAR_ROWS}>
      <Box width={labels[0]?.left ?? 0} paddingLeft={1} flexShrink={0}>
        <Text bold wrap="truncate">
          {titleOf(item)}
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

function titleOf(item: Item): string {
  if (item.kind === 'frame') return `Frame ${item.index}`;
  return item.code === 'truncated-frame' ? 'Cut frame' : ITEM_NAMES[item.kind];
}
