import { Box } from 'ink';
import type { ReactNode } from 'react';
import { span } from '../../present/rows.js';
import { footerRows } from '../panes/footer.js';
import { listRows, listTitle } from '../panes/list.js';
import { timelineRows } from '../panes/timeline.js';
import type { State, ViewContext } from '../state.js';
import { detailArea } from '../tabs/detail.js';
import { Bytes } from './Bytes.js';
import { Detail } from './Detail.js';
import { Rows } from './Rows.js';
import { Summary } from './Summary.js';

export function Inspector({ state, context }: { state: State; context: ViewContext }): ReactNode {
  const { stream, layout } = context;
  const list = [listTitle(state, layout), ...listRows(state, context)];
  const footer = footerRows(state, context);
  return (
    <>
      <Summary stream={stream} row={state.row} width={layout.columns} />
      <Rows rows={timelineRows(state, context)} />
      <Box>
        <Rows rows={list.map((row) => [...row, span('│', 'dim')])} />
        <Detail state={state} stream={stream} {...detailArea(layout)} />
      </Box>
      <Bytes state={state} context={context} height={layout.byteRows + 2 - footer.length} />
      <Rows rows={footer} />
    </>
  );
}
