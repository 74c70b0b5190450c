// The detail pane shows the content of the open tab, scrolled to fit its rows.
import { severityOf } from '../../diagnose/finding-kinds.js';
import { rootProblems } from '../../diagnose/root-problems.js';
import { SEVERITY_MARKS } from '../../present/report-rows.js';
import { paragraph, type Row, span } from '../../present/rows.js';
import { fit, highlighted, rowWidth, scrollTop, spread } from '../fit.js';
import { type State, TABS, type ViewContext } from '../state.js';
import { crcPane } from './crc.js';
import { findingsPane } from './findings.js';
import { headerPane } from './header.js';
import { otherItemPane } from './other-item.js';
import { type Line, lineIndex, type Pane } from './pane.js';
import { syntaxPane } from './syntax.js';

const NOTE_ROWS = 2;
const MIN_LINE_ROWS = 4;

export function paneOf(state: State, { stream, layout: { detailWidth } }: ViewContext): Pane {
  if (state.tab === 'Findings') return findingsPane(stream.report, detailWidth);
  const loaded = stream.itemAt(state.row);
  if (loaded.item.kind !== 'frame') return otherItemPane(loaded.item, stream.name, detailWidth);
  if (state.tab === 'CRC') return crcPane(loaded.item, loaded.explanation, detailWidth);
  const pane =
    state.tab === 'Header'
      ? headerPane(loaded.item, loaded, state.chosen.Header, detailWidth)
      : syntaxPane(loaded, state.expanded, detailWidth);
  const problems = rootProblems(loaded.item, loaded.explanation).map(({ code, detail }): Row => {
    const { mark, style } = SEVERITY_MARKS[severityOf(code)];
    return [span(`${mark} ${code}: `, 'bold', style), span(detail ?? '', style)];
  });
  return { ...pane, top: [...problems.slice(0, stream.readError ? 0 : 2), ...pane.top] };
}

export function cursorOf(state: State, { lines, initial }: Pane): number {
  return lineIndex(lines, state.chosen[state.tab] ?? initial);
}

export function chosenLine(state: State, pane: Pane): Line | undefined {
  return pane.lines[cursorOf(state, pane)];
}

export function detailTitle(state: State, { stream, layout }: ViewContext): Row {
  const { item } = stream.itemAt(state.row);
  const name =
    item.kind === 'frame'
      ? `Frame ${item.index}`
      : { tag: 'Tag', gap: 'Gap', event: 'Wrapper', group: 'Framing' }[item.kind];
  const title = [span(` ${name}`, 'bold')];
  const tabs = (named: boolean): Row =>
    TABS.map((tab, index) => {
      if (tab === state.tab) return span(`[${index + 1} ${tab}]`, 'bold', 'cyan');
      return span(named ? ` ${index + 1} ${tab} ` : ` ${index + 1} `, 'dim');
    });
  const width = layout.detailWidth + 1;
  return spread(title, tabs(rowWidth([...title, ...tabs(true)]) < width), width);
}

/** Returns the rows of the detail pane. The first column of each is kept for the cursor. */
export function detailRows(state: State, pane: Pane, { layout: { detailWidth, bodyRows } }: ViewContext): Row[] {
  const noteRows = pane.lines.some((line) => line.note) ? NOTE_ROWS : 0;
  const roomy = bodyRows >= 20 ? [[]] : [];
  const top = [...pane.top, ...roomy].slice(0, bodyRows - noteRows - MIN_LINE_ROWS);
  const height = bodyRows - top.length - noteRows;
  const cursor = cursorOf(state, pane);
  const first = scrollTop(cursor, pane.lines.length, height);
  const below = pane.lines.length - first - height;

  const lines = Array.from({ length: height }, (_, at): Row => {
    const hint = at === height - 1 && below > 0 ? ` ↓${below}` : at === 0 && first > 0 ? ` ↑${first}` : '';
    const line = pane.lines[first + at];
    const row = spread(line?.row ?? [], [span(hint, 'dim')], detailWidth);
    if (first + at !== cursor) return [span(' '), ...row];
    if (state.focus === 'detail') return [span('›', 'bold'), ...highlighted(row)];
    return [span(line?.field || line?.target ? '›' : ' ', 'bold'), ...row];
  });
  const note = paragraph(pane.lines[cursor]?.note ?? '', detailWidth, 0, 'italic');
  const notes = Array.from({ length: noteRows }, (_, at) =>
    at < noteRows - 1 ? (note[at] ?? []) : note.slice(at).flatMap((row, index) => (index ? [span(' '), ...row] : row)),
  );
  const inset = (row: Row): Row => [span(' '), ...fit(row, detailWidth)];
  return [...top.map(inset), ...lines, ...notes.map(inset)];
}
