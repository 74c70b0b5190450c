import { trackLabel } from '../check-run.js';
import type { ReportKind } from './kind.js';

/** This report is a page for a person to read, with no script. */
export const HTML_REPORT: ReportKind = {
  extension: '.html',
  name: 'HTML',
  start: /^<!doctype html>\s*<html lang="en" data-report="aacscope">/,
  async textOf({ outcomes }) {
    // React takes longer to load than most checks take to run.
    const { reportMarkup } = await import('../../web/report/markup.js');
    const named = outcomes.map((outcome) =>
      (outcome.tracks?.length ?? 0) > 1 ? { ...outcome, input: trackLabel(outcome) } : outcome,
    );
    return reportMarkup({ outcomes: named });
  },
};
