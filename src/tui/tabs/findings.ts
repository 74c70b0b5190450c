// The Findings tab shows the report, with a line for each location so that the user can jump to it.
import type { Finding, Report } from '../../diagnose/report.js';
import { factRows, findingTitle, headlineSpans, locationRows, PLACELESS_CODES } from '../../present/report-rows.js';
import { paragraph, span } from '../../present/rows.js';
import { type Line, type Pane, text, textLines } from './pane.js';

/** The last pane is cached, since a report can have thousands of lines and changes only during indexing. */
let last: { report: Report; width: number; pane: Pane } | undefined;

export function findingsPane(report: Report, width: number): Pane {
  if (last?.report === report && last.width === width) return last.pane;
  const lines = [
    ...report.findings.flatMap((finding) => findingLines(finding, width)),
    ...textLines(
      'fact',
      factRows(report).map((row) => row.slice(1)),
    ),
  ];
  last = {
    report,
    width,
    pane: { top: [text([span('The stream is '), ...headlineSpans(report), span('.')])], lines, colouredRanges: [] },
  };
  return last.pane;
}

function findingLines(finding: Finding, width: number): Line[] {
  const { code, locations } = finding;
  const targetOf = (index: number): Pick<Line, 'target'> => {
    const location = locations[index];
    return location ? { target: { code, location } } : {};
  };
  const rows = [
    findingTitle(finding),
    ...paragraph(finding.message, width, 2),
    ...paragraph(finding.advice, width, 2, 'cyan'),
  ];
  const places = PLACELESS_CODES.includes(code) ? [] : locations;
  const more = places.length && finding.count - places.length;
  return [
    ...textLines(code, rows).map((line) => ({ ...line, ...targetOf(0) })),
    ...locationRows(places, 2).map((row, index) => ({
      key: `${code} place ${index}`,
      content: text(row),
      note: locations[index]?.detail ?? locations[index]?.title ?? '',
      ...targetOf(index),
    })),
    ...textLines(`${code} end`, more > 0 ? [[span(`  and ${more} more`, 'dim')], []] : [[]]),
  ];
}
