// The report is one static file, with no script. `check -o` and the page's button both write it.

import type { ReactNode } from 'react';

import type { Report } from '../../diagnose/report.js';
import { checkEntry, totalsWords, type Unread } from '../../present/entries.js';
import { factsOf } from '../../present/report-rows.js';
import { printable } from '../../text/escape.js';
import { Findings } from './Findings.js';
import { INPUT_COLUMNS, InputRow } from './InputRow.js';
import { REPORT_STYLE } from './style.js';
import { Facts } from './Text.js';
import { FaultTimeline, Verdict } from './Verdict.js';

export const DOCTYPE = '<!doctype html>\n';

export interface ReportProps {
  outcomes: readonly (Report | Unread)[];
}

export function ReportDocument({ outcomes }: ReportProps): ReactNode {
  return (
    <html lang="en" data-report="aacscope">
      <head>
        <meta charSet="utf-8" />
        <meta httpEquiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>aacscope report</title>
        <style>{REPORT_STYLE}</style>
      </head>
      <body>
        <main className="report">
          <h1>aacscope report</h1>
          <p className="lead">{totalsWords(outcomes.map(checkEntry))}</p>
          <table className="inputs">
            <thead>
              <tr>
                {INPUT_COLUMNS.map((title) => (
                  <th key={title} scope="col">
                    {title}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {outcomes.map((outcome, at) => (
                <InputRow key={at} outcome={outcome} link={'error' in outcome ? undefined : `#input-${at}`} />
              ))}
            </tbody>
          </table>
          {outcomes.map(
            (outcome, at) => !('error' in outcome) && <Input key={at} report={outcome} id={`input-${at}`} />,
          )}
        </main>
      </body>
    </html>
  );
}

function Input({ report, id }: { report: Report; id: string }): ReactNode {
  return (
    <section id={id} className="input">
      <h2>{printable(report.input)}</h2>
      <Verdict outcome={report} />
      <FaultTimeline report={report} />
      <Facts facts={factsOf(report, Number.POSITIVE_INFINITY)} />
      <Findings findings={report.findings} limit={Number.POSITIVE_INFINITY} />
    </section>
  );
}
