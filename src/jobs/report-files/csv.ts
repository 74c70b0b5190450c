import { unmetWords } from '../../diagnose/expectations.js';
import { lossOfReport } from '../../diagnose/loss-words.js';
import type { Report } from '../../diagnose/report.js';
import { valuesAt } from '../../records/query/report-keys.js';
import { csvCell } from '../../text/escape.js';
import { type CheckOutcome, trackOf } from '../check-run.js';
import { isFailure } from '../jobs.js';
import type { ReportKind } from './kind.js';

// A CSV report has a row for each input or track. Its columns are a public contract, so a new one goes at the end.

type Cell = Parameters<typeof csvCell>[0];
type Column = (outcome: CheckOutcome) => Cell;

const ofReport =
  (cellOf: (report: Report) => Cell): Column =>
  (outcome) =>
    isFailure(outcome) ? undefined : cellOf(outcome);

/** If the key at this dotted path has several values, the cell lists each once. */
const ofKey = (path: string): Column =>
  ofReport((report) => {
    const values = [...new Set(valuesAt(report, path.split('.')))];
    const [only] = values;
    return values.length === 1 && typeof only === 'number' ? only : values.join(' ');
  });

const COLUMNS: Readonly<Record<string, Column>> = {
  input: ({ input }) => input,
  track: (outcome) => trackOf(outcome)?.track,
  verdict: (outcome) => (isFailure(outcome) ? outcome.status : outcome.verdict),
  format: ofKey('format'),
  codecString: ofKey('segments.codecString'),
  sampleRate: ofKey('segments.sampleRate'),
  channels: ofKey('segments.channels'),
  duration: ofKey('duration'),
  bitrate: ofKey('bitrate'),
  secondsLost: ofReport((report) => lossOfReport(report).seconds),
  findings: ofKey('findings.code'),
  unmetExpectations: ofReport(({ expectations = [] }) =>
    expectations.flatMap((each) => (each.holds ? [] : unmetWords(each))).join(' '),
  ),
  headline: (outcome) => (isFailure(outcome) ? outcome.error.message : outcome.headline),
};

export const CSV_REPORT: ReportKind = {
  extension: '.csv',
  name: 'CSV',
  start: /^input,track,verdict,format,codecString,/,
  textOf: ({ outcomes }) =>
    [Object.keys(COLUMNS), ...outcomes.map((outcome) => Object.values(COLUMNS).map((cellOf) => cellOf(outcome)))]
      .map((cells) => `${cells.map(csvCell).join(',')}\n`)
      .join(''),
};
