import type { ReactNode } from 'react';
import { paragraph } from '../../present/rows.js';
import { fit } from '../fit.js';
import { MIN_SIZE, type Size } from '../layout.js';
import { Rows } from './Rows.js';

export function TooSmall({ size: { columns, rows } }: { size: Size }): ReactNode {
  const text = `The terminal is too small: ${columns}x${rows}. Make it ${MIN_SIZE.columns}x${MIN_SIZE.rows}, or press q.`;
  const lines = paragraph(text, columns).slice(0, rows);
  return <Rows rows={lines.map((row) => fit(row, columns))} />;
}
