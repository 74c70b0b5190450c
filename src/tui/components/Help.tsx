import type { ReactNode } from 'react';
import { type Row, span } from '../../present/rows.js';
import { fit } from '../fit.js';
import type { Size } from '../layout.js';
import { Rows } from './Rows.js';

export function Help({ rows, top, size }: { rows: readonly Row[]; top: number; size: Size }): ReactNode {
  const height = size.rows - 2;
  const shown = Array.from({ length: height }, (_, at) => rows[top + at] ?? []);
  const footer = rows.length > height ? ' j/k scroll; any other key closes the help' : ' Any key closes the help';
  const page = [[span(' Help: the keys of aacscope', 'bold')], ...shown, [span(footer, 'dim')]];
  return <Rows rows={page.map((row) => fit(row, size.columns))} />;
}
