// The Findings tab shows the report, with a line for each location so that the user can jump to it.
import type { Finding, Report } from '../../diagnose/report.js';
import { factRows, findingTitle, headlineSpans, locationRows, PLACELESS_CODES } from '../../present/report-rows.js';
import { span } from '../../present/rows.js';
import { type Line, type Pane, text, textLines } from './pane.js';

/** A pane is kept with its report, since it can have thousands of lines and changes only during indexing. */
const PANES = new WeakMap<Report, Pane>();

export function findingsPane(report: Report): Pane {
  const pane: Pane = PANES.get(report) ?? {
    top: [{ kind: 'text', row: [span('The stream is '), ...headlineSpans(report), span('.')], wraps: true }],
    lines: [
      ...report.findings.flatMap(findingLines),
      ...textLines(
        'fact',
        factRows(report).map((row) => row.slice(1)),
      ),
    ],
    colouredRanges: [],
  };
  PANES.set(report, pane);
  return pane;
}

function findingLines(finding: Finding): Line[] {
  const { code, locations } = finding;
  const targetOf = (index: number): Pick<Line, 'target'> => {
    const location = locations[index];
    return location ? { target: { code, location } } : {};
  };
  const words: Line[] = [
    ...textLines(code, [findingTitle(finding)]),
    { key: `${code} message`, content: { kind: 'prose', words: finding.message, isIndented: true, styles: [] } },
    { key: `${code} advice`, content: { kind: 'prose', words: finding.advice, isIndented: true, styles: ['cyan'] } },
  ];
  const places = PLACELESS_CODES.includes(code) ? [] : locations;
  const more = places.length && finding.count - places.length;
  return [
    ...words.map((line) => ({ ...line, ...targetOf(0) })),
    ...locationRows(places, 2).map((row, index) => ({
      key: `${code} place ${index}`,
      content: text(row),
      note: locations[index]?.detail ?? locations[index]?.title ?? '',
      ...targetOf(index),
    })),
    ...textLines(`${code} end`, more > 0 ? [[span(`  and ${more} more`, 'dim')], []] : [[]]),
  ];
}
