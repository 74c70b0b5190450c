import { printableJson } from '../../text/escape.js';
import { isFailure } from '../jobs.js';
import type { ReportKind } from './kind.js';

/** This report is what `--json` prints. */
export const JSON_REPORT: ReportKind = {
  extension: '.json',
  name: 'JSON',
  start: /^\{\s*"schemaVersion": ?\d+,\s*"input": ?".*",\s*"status": ?"[a-z]+",\s*"(verdict|error)":/,
  textOf: ({ outcomes, isJsonLines }) =>
    outcomes
      .map((outcome) => `${printableJson(outcome, isJsonLines || isFailure(outcome) ? undefined : 2)}\n`)
      .join(''),
};
