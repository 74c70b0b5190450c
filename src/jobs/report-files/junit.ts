import type { Report } from '../../diagnose/report.js';
import { reportRows } from '../../present/report-rows.js';
import { plain } from '../../present/rows.js';
import { xmlText } from '../../text/escape.js';
import { type CheckRun, failingFindings, trackLabel } from '../check-run.js';
import { type Failure, isFailure } from '../jobs.js';
import type { ReportKind } from './kind.js';

// JUnit's XML is what CI servers show as test results. Each input or track is a suite, with one case for its findings and
// one for each expectation.

type Attributes = Record<string, string | number | undefined>;

interface TestCase {
  name: string;
  /** A case that passes has no result. */
  result?: { tag: 'failure' | 'error' | 'skipped'; type?: string; message: string } | undefined;
  /** A CI server shows these lines as the details. */
  lines?: readonly string[];
}

const FINDINGS = 'findings';
const TEXT_WIDTH = 100;

export const JUNIT_REPORT: ReportKind = {
  extension: '.xml',
  name: 'JUnit',
  start: /^<\?xml .*\s*<testsuites name="aacscope" /,
  textOf(run) {
    const suites = run.outcomes.map((outcome) => ({
      name: (outcome.tracks?.length ?? 0) > 1 ? trackLabel(outcome) : outcome.input,
      cases: isFailure(outcome) ? failureCases(outcome, run) : reportCases(outcome, run),
    }));
    return [
      '<?xml version="1.0" encoding="UTF-8"?>',
      `<testsuites${attributeText({ name: 'aacscope', ...countsOf(suites.flatMap(({ cases }) => cases)) })}>`,
      ...suites.flatMap(({ name, cases }) => [
        `  <testsuite${attributeText({ name, ...countsOf(cases) })}>`,
        ...cases.map((each) => `    ${caseElement(each, name)}`),
        '  </testsuite>',
      ]),
      '</testsuites>\n',
    ].join('\n');
  },
};

/** Many servers show only one failure of a case, so the worst finding names it and the details have them all. */
function reportCases(report: Report, { isStrict }: CheckRun): TestCase[] {
  const worst = failingFindings(report, isStrict).find(({ code }) => code !== 'unmet-expectation');
  return [
    {
      name: FINDINGS,
      result: worst && { tag: 'failure', type: worst.code, message: report.headline },
      lines: reportRows(report, TEXT_WIDTH).map(plain),
    },
    ...(report.expectations ?? []).map(
      ({ condition, holds, found }): TestCase => ({
        name: condition,
        result: holds ? undefined : { tag: 'failure', type: 'unmet-expectation', message: found },
        lines: [found],
      }),
    ),
  ];
}

function failureCases({ status, error: { code, message } }: Failure, { expectations }: CheckRun): TestCase[] {
  const skipped = { tag: 'skipped', message } as const;
  return [
    status === 'skipped'
      ? { name: FINDINGS, result: skipped }
      : { name: FINDINGS, result: { tag: 'error', type: code, message }, lines: [message] },
    ...expectations.map((name) => ({ name, result: skipped })),
  ];
}

function countsOf(cases: readonly TestCase[]): Attributes {
  const counted = (tag: string): number => cases.filter(({ result }) => result?.tag === tag).length;
  return { tests: cases.length, failures: counted('failure'), errors: counted('error'), skipped: counted('skipped') };
}

function caseElement({ name, result, lines = [] }: TestCase, classname: string): string {
  const { tag, ...attributes } = result ?? { tag: 'system-out' };
  const details = `<${tag}${attributeText(attributes)}>${lines.map(xmlText).join('\n')}</${tag}>`;
  return `<testcase${attributeText({ name, classname })}>${details}</testcase>`;
}

function attributeText(attributes: Attributes): string {
  return Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${xmlText(String(value))}"`)
    .join('');
}
