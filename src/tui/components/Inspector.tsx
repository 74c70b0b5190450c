import { Box } from 'ink';
import type { ReactNode } from 'react';
import { filterWords, progressWords } from '../../inspector/keys/finding.js';
import { rangeWords } from '../../inspector/keys/writing.js';
import type { State } from '../../inspector/state.js';
import { rowsInView, type ScreenContext } from '../layout.js';
import { detailArea } from '../panels/detail.js';
import { DIVIDER } from '../theme.js';
import { Bytes } from './Bytes.js';
import { Detail, TabBar } from './Detail.js';
import { Footer } from './Footer.js';
import { FrameList } from './FrameList.js';
import { Page } from './Page.js';
import { Summary } from './Summary.js';
import { Timeline } from './Timeline.js';

export function Inspector({ state, context }: { state: State; context: ScreenContext }): ReactNode {
  const { stream, layout } = context;
  const { time } = stream.index.at(state.row);
  return (
    <Page
      height={layout.rows}
      footer={
        <Footer
          state={state}
          readError={stream.readError}
          progress={progressWords(state, context)}
          filter={[filterWords(state, context), rangeWords(state, context)].filter(Boolean).join(' · ')}
          context={context}
          width={layout.columns}
        />
      }
    >
      <Summary stream={stream} row={state.row} width={layout.columns} />
      <Timeline
        timeline={stream.timeline}
        report={stream.report}
        time={time}
        levelProgress={state.showsLevel ? context.levelProgress : undefined}
        width={layout.timelineWidth}
        height={layout.timelineRows}
      />
      {layout.hasTabRow && <TabBar state={state} stream={stream} width={layout.columns} />}
      <Box height={layout.listRows + 1}>
        <Box width={layout.listWidth + 1} flexShrink={0} {...DIVIDER}>
          <FrameList
            stream={stream}
            columns={layout.listColumns}
            rows={rowsInView(state, context)}
            cursor={state.row}
            marks={state.marks}
            hasFocus={state.focus === 'list'}
            isFiltered={state.problemsOnly || state.filter !== undefined}
          />
        </Box>
        <Detail state={state} stream={stream} hasTabRow={layout.hasTabRow} {...detailArea(layout)} />
      </Box>
      <Bytes state={state} context={context} height={layout.byteRows + 1} />
    </Page>
  );
}
