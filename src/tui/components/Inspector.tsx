import type { ReactNode } from 'react';
import { type Row, span } from '../../present/rows.js';
import { bytesRows } from '../panes/bytes.js';
import { detailRows, detailTitle, paneOf } from '../panes/detail.js';
import { footerRows } from '../panes/footer.js';
import { listRows, listTitle } from '../panes/list.js';
import { summaryRow } from '../panes/summary.js';
import { timelineRows } from '../panes/timeline.js';
import type { State, World } from '../state.js';
import { Rows } from './Rows.js';

export function Inspector({ state, world }: { state: State; world: World }): ReactNode {
  const pane = paneOf(state, world);
  const list = [listTitle(state, world.layout), ...listRows(state, world)];
  const detail = [detailTitle(state, world), ...detailRows(state, pane, world)];
  const footer = footerRows(state, world);
  return (
    <>
      <Rows rows={[summaryRow(state, world), ...timelineRows(state, world)]} />
      <Rows rows={sideBySide(list, detail)} />
      <Rows rows={bytesRows(state, pane, world).slice(0, world.layout.byteRows + 2 - footer.length)} />
      <Rows rows={footer} />
    </>
  );
}

function sideBySide(left: readonly Row[], right: readonly Row[]): Row[] {
  return left.map((row, at) => [...row, span('│', 'dim'), ...(right[at] ?? [])]);
}
