import type { ReactNode } from 'react';
import { type Row, span } from '../../present/rows.js';
import { bytesRows } from '../panes/bytes.js';
import { detailRows, detailTitle, paneOf } from '../panes/detail.js';
import { footerRows } from '../panes/footer.js';
import { listRows, listTitle } from '../panes/list.js';
import { summaryRow } from '../panes/summary.js';
import { timelineRows } from '../panes/timeline.js';
import type { State, ViewContext } from '../state.js';
import { Rows } from './Rows.js';

export function Inspector({ state, context }: { state: State; context: ViewContext }): ReactNode {
  const pane = paneOf(state, context);
  const list = [listTitle(state, context.layout), ...listRows(state, context)];
  const detail = [detailTitle(state, context), ...detailRows(state, pane, context)];
  const footer = footerRows(state, context);
  return (
    <>
      <Rows rows={[summaryRow(state, context), ...timelineRows(state, context)]} />
      <Rows rows={sideBySide(list, detail)} />
      <Rows rows={bytesRows(state, pane, context).slice(0, context.layout.byteRows + 2 - footer.length)} />
      <Rows rows={footer} />
    </>
  );
}

function sideBySide(left: readonly Row[], right: readonly Row[]): Row[] {
  return left.map((row, at) => [...row, span('│', 'dim'), ...(right[at] ?? [])]);
}
