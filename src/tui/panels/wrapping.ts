import type { Content, Pane } from '../../inspector/tabs/pane.js';
import { paragraph, plain, type Row } from '../../present/rows.js';
import { compact } from '../fit.js';
import type { Shown, ShownPane } from './area.js';
import { budgetRows, coverageRows } from './frame-bars.js';
import type { Run } from './runs.js';

// This file breaks a pane's content into rows of a width.

const INDENT = 2;

/** The Findings tab gives the same long pane for key after key. */
const WRAPPED = new WeakMap<Pane, { width: number; shown: ShownPane }>();

export function wrapped(pane: Pane, width: number): ShownPane {
  const known = WRAPPED.get(pane);
  if (known?.width === width) return known.shown;
  const lines = pane.lines.flatMap((line) =>
    rowsFor(line.content, width).map((content, row) => ({
      ...line,
      content,
      key: row ? `${line.key} +${row}` : line.key,
    })),
  );
  const shown = { ...pane, top: pane.top.flatMap((content) => rowsFor(content, width)), lines };
  WRAPPED.set(pane, { width, shown });
  return shown;
}

/** Breaks a row where a paragraph of its text would, and keeps its styles. */
function brokenRows(row: Row, width: number): Row[] {
  const letters = row.flatMap(({ text, styles }) => text.split('').map((letter) => ({ text: letter, styles })));
  return paragraph(plain(row), width).map((line) => compact(letters.splice(0, plain(line).length + 1)));
}

function rowsFor(content: Content, width: number): Shown[] {
  const picture = (runs: Run[]): Shown => ({ kind: 'picture', runs });
  switch (content.kind) {
    case 'text':
      return content.wraps ? brokenRows(content.row, width).map((row) => ({ kind: 'text', row })) : [content];
    case 'prose':
      return paragraph(content.words, width, content.isIndented ? INDENT : 0, ...content.styles).map((row) => ({
        kind: 'text',
        row,
      }));
    case 'coverage':
      return coverageRows(content, width).map(picture);
    case 'budget':
      return budgetRows(content.shares, width).map(picture);
    // The header's bits get what room the lines leave.
    case 'header-bits':
      return [];
    default:
      return [content];
  }
}
