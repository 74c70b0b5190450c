import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { DOCTYPE, ReportDocument, type ReportProps } from '../report/ReportDocument.js';
import { download } from './download.js';

export function ReportButton({ outcomes }: ReportProps): ReactNode {
  return (
    <button type="button" onClick={() => download(reportFile({ outcomes }), 'aacscope-report.html')}>
      Save the report
    </button>
  );
}

/** The report is drawn into a document of its own, since React's renderer of strings would add 200 KB to the page. */
function reportFile(props: ReportProps): Blob {
  const report = document.implementation.createHTMLDocument();
  const root = createRoot(report);
  flushSync(() => root.render(<ReportDocument {...props} />));
  const file = new Blob([DOCTYPE, report.documentElement.outerHTML], { type: 'text/html' });
  root.unmount();
  return file;
}
