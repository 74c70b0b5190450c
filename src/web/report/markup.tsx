import { renderToStaticMarkup } from 'react-dom/server';
import { DOCTYPE, ReportDocument, type ReportProps } from './ReportDocument.js';

/** Returns the text of the report, where there is no document to draw it into. */
export function reportMarkup(props: ReportProps): string {
  return `${DOCTYPE}${renderToStaticMarkup(<ReportDocument {...props} />)}\n`;
}
